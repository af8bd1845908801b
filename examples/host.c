/* A year in a plain C program, with a night setback.
 *
 *     host GUID [YEARS] [STEPS_PER_HOUR]
 *
 * docs/hosts/c.md shows how to build it.
 */
#include <stdio.h>
#include <stdlib.h>

#include "fmi2Functions.h"

/* Value references are the same in every basesimp FMU. */
static const fmi2ValueReference T_BASEMENT = 1, Q_TOTAL = 5, E_TOTAL = 6;

static void require(fmi2Status status) {
    if (status != fmi2OK) exit(1);
}

int main(int count, char **arguments) {
    const fmi2CallbackFunctions callbacks = {0};
    if (count < 2) return 2;
    long years = count > 2 ? atol(arguments[2]) : 1, per_hour = count > 3 ? atol(arguments[3]) : 1;
    double step = 3600.0 / per_hour, loss, peak = 0, energy;

    fmi2Component fmu = fmi2Instantiate("basement", fmi2CoSimulation, arguments[1], "", &callbacks, 0, 0);
    require(fmi2SetupExperiment(fmu, fmi2False, 0, 0, fmi2False, 0));
    require(fmi2EnterInitializationMode(fmu));
    require(fmi2ExitInitializationMode(fmu));
    for (long n = 0; n < years * 8760 * per_hour; n++) {
        long hour = n / per_hour % 24;
        double room = 6 <= hour && hour < 22 ? 20 : 16;
        require(fmi2SetReal(fmu, &T_BASEMENT, 1, &room));
        require(fmi2DoStep(fmu, n * step, step, fmi2True));
        require(fmi2GetReal(fmu, &Q_TOTAL, 1, &loss));
        if (loss > peak) peak = loss;
    }
    require(fmi2GetReal(fmu, &E_TOTAL, 1, &energy));
    require(fmi2Terminate(fmu));
    fmi2FreeInstance(fmu);
    printf("%.6f GJ, peak %.3f W\n", energy / 1e9, peak);
    return 0;
}
