/* Twenty years of ten-minute steps: steps GUID [REFERENCE]. That input is set beside T_basement. */
#include <stdio.h>
#include <stdlib.h>

#include "fmi2Functions.h"

int main(int count, char **arguments) {
    const fmi2CallbackFunctions callbacks = {0};
    const fmi2ValueReference inputs[] = {1, count > 2 ? atoi(arguments[2]) : 0}, total = 5;
    fmi2Component fmu = fmi2Instantiate("a", fmi2CoSimulation, arguments[1], "", &callbacks, 0, 0);
    int failed = fmi2EnterInitializationMode(fmu) | fmi2ExitInitializationMode(fmu);
    double loss = 0;
    for (long n = 0; n < 20 * 8760 * 6; n++) {
        const double values[] = {16 + n / 36 % 4, n / 6 % 24 - 8};
        failed |= fmi2SetReal(fmu, inputs, count - 1, values);
        failed |= fmi2DoStep(fmu, n * 600.0, 600, fmi2True);
        failed |= fmi2GetReal(fmu, &total, 1, &loss);
    }
    printf("%g\n", loss);
    return failed;
}
