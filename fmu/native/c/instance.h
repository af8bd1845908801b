/* One instance of the model, and how it reports. */

/* These are the Python runtime's: two times in s, an age in years, and a change of a parameter. */
#define MAX_TIME 1e12
#define CLOCK_TOLERANCE 1e-2
#define SETTLED_AGE 1000
#define NO_CHANGE 1e-6

/* Only Model Exchange has the phase AT_EVENT. */
typedef enum { INSTANTIATED, INITIALISING, AT_EVENT, RUNNING, TERMINATED } Phase;

/* The values are FMI's own for OK, a warning and an error, in every version. */
typedef enum { AN_EVENT = 0, A_WARNING = 1, AN_ERROR = 3 } Severity;

typedef struct Log {
    void (*write)(const struct Log *log, Severity severity, const char *message);
    HostLogger logger;
    void *environment;
    const char *instance_name;
    bool has_events;
} Log;

/* All that a saved state holds. The GUID comes first, so that a stranger is known at once. */
typedef struct {
    char guid[40];
    uint64_t checksum;
    int64_t phase, is_exchange, started, has_run;
    /* A parameter has changed the states since the host could read them in initialisation. */
    int64_t is_restarted;
    double time, start_time, stop_time, parameters[PARAMETERS];
    /* The arrays that the instance points into, from `inputs` to `integrals`. */
    double arrays[];
} State;

/* The matrices of a model that has correlations, laid out as in the file. */
#define CORRELATION_COLUMNS (2 + OF_THE_AIR + WAVES)
typedef struct {
    double rates[CORRELATION_MODES], drives[CORRELATION_COLUMNS * CORRELATION_MODES];
    double weights[CORRELATION_ROWS * CORRELATION_MODES];
    double direct[CORRELATION_ROWS * CORRELATION_COLUMNS], steady[CORRELATION_ROWS * CORRELATION_COLUMNS];
} Reshaped;

/* How the host's temperatures drive the modes over a step. departures.h fills it. */
typedef struct {
    /* 1 where the ground follows them, and else 0. */
    double gate;
    /* Each departure's typical sine, as factors of 1 and of the cosine and sine of the ground's angle. */
    double usual[OF_THE_AIR][3];
    /* For a step of this size: the integrals of the angle's turn, and each mode's four gains. */
    double duration, swept_cos, swept_sin, *gains;
} Following;

typedef struct {
    Model model;
    State *state;
    size_t state_size;
    /* The host's ground surface follows the inputs, and the energies follow the modes.
     * The host integrates those in Model Exchange.
     */
    double *inputs, *modes, *energies, *start_modes;
    /* The settled states at the start, and when the building was put up. */
    double *settled_now, *settled_then;
    /* In co-simulation: the driving inputs' integrals over the seconds since the start. */
    double *integrals;
    /* The model's own, or `reshaped` once the host has changed the geometry. */
    Matrices matrices;
    Reshaped reshaped;
    /* The modes after these rest at 0, as those that only a new building's start moves do. */
    int moving;
    Following following;
    bool climate_known;
    /* The last angle whose cosine and sine were computed in full. */
    double wave_angle, wave_cos, wave_sin;
    /* How far each mode follows a step and a ramp. Hosts mostly repeat their step size. */
    double duration, *step_gains, *ramp_gains;
    /* Room to work in, so that no step allocates. */
    double *targets, *spare_states, *spare_inputs, *typical;
    Log log;
    char instance_name[];
} Foundation;

static inline const char *category_of(Severity severity) {
    return severity == AN_ERROR ? "logStatusError" : severity == A_WARNING ? "logStatusWarning" : "logEvents";
}

static inline void write_formatted(Foundation *self, Severity severity, const char *format, va_list arguments) {
    char message[1024];
    if (!self || !self->log.logger) return;
    format_into(message, sizeof message, format, arguments);
    self->log.write(&self->log, severity, message);
}

static inline void report(Foundation *self, Severity severity, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_formatted(self, severity, format, arguments);
    va_end(arguments);
}

static inline bool foundation_fail(Foundation *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_formatted(self, AN_ERROR, format, arguments);
    va_end(arguments);
    return false;
}

static const char *const PHASES[] = {"before initialisation", "during initialisation", "in event mode",
                                     "while running", "after termination"};

static inline bool in_phase(Foundation *self, Phase first, Phase last, const char *action) {
    if (!self) return false;
    if (first <= self->state->phase && self->state->phase <= last) return true;
    return foundation_fail(self, "cannot %s %s", action, PHASES[self->state->phase]);
}

static inline bool is_for(Foundation *self, bool exchange, const char *action) {
    if (!self || self->state->is_exchange == exchange) return self;
    return foundation_fail(self, "cannot %s in %s", action, exchange ? "co-simulation" : "Model Exchange");
}

static inline bool move_to(Foundation *self, Phase phase) {
    self->state->phase = phase;
    if (phase >= RUNNING) self->state->has_run = true;
    if (self->log.has_events) report(self, AN_EVENT, "now %s, at %.15g s", PHASES[phase], self->state->time);
    return true;
}

/* Errors and warnings are always logged. Without categories, all of them are meant. */
static inline bool foundation_set_logging(Foundation *self, bool on, size_t count, const char *const categories[]) {
    bool names_events = count == 0;
    if (!self) return false;
    for (size_t i = 0; i < count; i++) {
        const char *category = categories && categories[i] ? categories[i] : "NULL";
        if (strcmp(category, category_of(AN_EVENT)) == 0)
            names_events = true;
        else if (strcmp(category, category_of(A_WARNING)) != 0 && strcmp(category, category_of(AN_ERROR)) != 0)
            return foundation_fail(self, "there is no log category %.40s", category);
    }
    if (names_events) self->log.has_events = on;
    return true;
}
