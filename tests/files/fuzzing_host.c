/* Hands the runtime damaged copies of a model file, and uses every one that it takes.
 *
 *     fuzzing_host MODEL GUID FOLDER ROUNDS
 *
 * Each copy is written into FOLDER. Most get a right size and checksum, so that the checks behind
 * those are reached. One without must be refused, and any refusal must be logged.
 */
#include "fmi2.c"

static int errors;
static uint64_t seed = 1;

static void note(void *c, const char *name, fmi2Status status, const char *kind, const char *text, ...) {
    errors += status == fmi2Error;
}

static size_t below(size_t limit) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (seed >> 33) % limit;
}

/* The counts and indices lie near the file's two ends, and the weather fills its middle. */
static size_t some_word(size_t words) {
    size_t near = below(below(2) ? 24 : 600) % words;
    return below(8) == 0 ? below(words) : below(2) ? near : words - 1 - below(600) % words;
}

static size_t damage(unsigned char *bytes, size_t size) {
    const double odd[] = {0, 1, -1, 2, 3, 4, 5, 13, 0.5, 8760, 99999, 1e7, 3e9, 1e300, -1e300, 1e-310, NAN, INFINITY};
    size_t word = some_word(size / 8);
    double value;
    memcpy(&value, bytes + 8 * word, 8);
    switch (below(6)) {
    case 0: return below(2) ? below(size) : size - 1 - below(64);
    case 1: bytes[8 * word + below(8)] ^= 1 << below(8); return size;
    case 2: value += below(2) ? 1 : -1; break;
    default: value = odd[below(COUNT(odd))];
    }
    memcpy(bytes + 8 * word, &value, 8);
    return size;
}

static void use(void *fmu, bool is_exchange) {
    const unsigned references[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 17, 19, 21, 30, 31, 32, 1000, 100000, 200000};
    void *state = NULL;
    double value, one = 1;
    fmi2SetupExperiment(fmu, 0, 0, 7000, 0, 0);
    fmi2EnterInitializationMode(fmu);
    fmi2SetReal(fmu, &references[13 + below(3)], 1, (double[]){2.4});
    for (size_t i = 0; i < COUNT(references); i++)
        fmi2GetDirectionalDerivative(fmu, &references[below(COUNT(references))], 1, &references[i], 1, &one, &value);
    fmi2ExitInitializationMode(fmu);
    if (is_exchange) fmi2EnterContinuousTimeMode(fmu);
    if (is_exchange) fmi2SetTime(fmu, 2e5), fmi2CompletedIntegratorStep(fmu, 1, NULL, NULL);
    if (!is_exchange) fmi2DoStep(fmu, 7000, 1e5, 1);
    if (fmi2GetFMUstate(fmu, &state) == fmi2OK) fmi2SetFMUstate(fmu, state);
    fmi2FreeFMUstate(fmu, &state);
    for (size_t i = 0; i < COUNT(references); i++) {
        fmi2GetReal(fmu, &references[i], 1, &value);
        fmi2SetReal(fmu, &references[i], 1, &one);
    }
    fmi2FreeInstance(fmu);
}

int main(int count, char **arguments) {
    static uint64_t whole[1 << 17], copy[1 << 17];
    const fmi2CallbackFunctions callbacks = {note};
    int rounds = atoi(arguments[4]), taken = 0;
    Path path;
    FILE *file = fopen(arguments[1], "rb");
    size_t length = fread(whole, 1, sizeof whole, file);
    fclose(file);
    join(path, arguments[3], "/", MODEL_FILE);
    for (int round = 0; round < rounds; round++) {
        Header *header = memcpy(copy, whole, length);
        size_t size = length;
        for (size_t times = 1 + below(3); times && size == length; times--) size = damage((unsigned char *)copy, size);
        bool is_disguised = round % 8 && size >= sizeof *header, is_exchange = below(2);
        if (is_disguised) {
            header->size = size;
            header->checksum = checksum_of(header->guid, size - offsetof(Header, guid));
        }
        file = fopen(path, "wb");
        fwrite(copy, 1, size, file);
        fclose(file);
        errors = 0;
        void *fmu = fmi2Instantiate("a", is_exchange ? fmi2ModelExchange : fmi2CoSimulation, arguments[2],
                                    arguments[3], &callbacks, 0, 0);
        bool is_changed = size != length || memcmp(copy, whole, length) != 0;
        if (fmu ? is_changed && !is_disguised : errors != 1) {
            printf("round %d: %s\n", round, fmu ? "a damaged file was taken" : "no error was logged");
            return 1;
        }
        if (fmu) use(fmu, is_exchange), taken++;
    }
    printf("%d\n", taken);
    return 0;
}
