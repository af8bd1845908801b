/* Directional derivatives, for either interface: FMI 2.0, section 2.1.9.
 *
 * During initialisation the states follow from the time and the parameters, so they change with
 * them. Afterwards they are held, unless they have seeds of their own.
 */

/* In the parameter's own unit, and relative above 1. The correlations are smooth at this scale. */
#define NUDGE 1e-6

/* How far each thing moves. `states` and `inputs` are the instance's spare arrays. */
typedef struct {
    double *states, *inputs, time, parameters[PARAMETERS];
} Changes;

static inline bool sow(Foundation *self, Changes *changes, unsigned reference, double seed) {
    const Variable *variable = variable_of(self, reference);
    int place = place_of(self, reference, FIRST_STATE);
    if (place >= 0)
        changes->states[place] += seed;
    else if (variable && variable->role == AN_INPUT)
        changes->inputs[variable->index] += seed;
    else if (variable && variable->role == A_PARAMETER)
        changes->parameters[variable->index] += seed;
    else if (variable && variable->role == THE_TIME)
        changes->time += seed;
    else if (seed != 0)
        return foundation_fail(self, "derivatives are taken only by states, inputs, parameters and time");
    return true;
}

/* How fast mode i moves in the typical year on a date, where its state is `settled`. */
static inline double settled_slope(const Foundation *self, int i, const double typical[], double settled) {
    double target = 0;
    for (int column = 0; column <= self->model.outdoor; column++)
        target += row_of(self->matrices.drives, column, self->model.modes)[i] * typical[column];
    return self->matrices.rates[i] * (target - settled);
}

static inline const double *typical_inputs(Foundation *self, double date) {
    schedule(&self->model, self->typical, hour_of(date));
    for (int column = self->model.host_inputs; column <= self->model.outdoor; column++)
        carry(&self->model, self->typical, column, date);
    return self->typical;
}

/* How the ground's three waves change on a date that moves by `later`. */
static inline void move_waves(const Foundation *self, const Changes *changes, double date, double later, double waves[]) {
    const double *parameters = self->state->parameters, angle = OMEGA * date - parameters[PHASE];
    double turn = parameters[AMPLITUDE] * (OMEGA * later - changes->parameters[PHASE]);
    waves[GROUND_MEAN] = changes->parameters[MEAN];
    waves[GROUND_COS] = changes->parameters[AMPLITUDE] * cos(angle) - turn * sin(angle);
    waves[GROUND_SIN] = changes->parameters[AMPLITUDE] * sin(angle) + turn * cos(angle);
}

/* The derivative of the sum in `start`. */
static inline void move_start(Foundation *self, Changes *changes, double later) {
    const Model *model = &self->model;
    const double *typical = typical_inputs(self, time_of_year(self, self->state->time));
    for (int i = 0; i < model->modes; i++) changes->states[i] += later * settled_slope(self, i, typical, self->settled_now[i]);
    add_scaled(changes->states, model->history_gains, changes->parameters[HISTORY_OFFSET], model->modes);
    double slope;
    held_back(self, &slope);
    add_pulse(self, &self->matrices, changes->states, later * slope);
    if (is_settled(self)) return;

    const double older = changes->parameters[BUILDING_AGE] * YEAR, built_later = later - older;
    const double built = time_of_year(self, self->state->time - age_of(self)), turn = OMEGA * built_later;
    double waves[6], moved[6] = {0, 0, 0, 0, -turn * sin(OMEGA * built), turn * cos(OMEGA * built)};
    undisturbed_waves(self, built, waves);
    move_waves(self, changes, built, built_later, moved);
    typical = typical_inputs(self, built);
    for (int i = 0; i < model->modes; i++) {
        double rate = self->matrices.rates[i];
        double more = dot(row_of(model->undisturbed, i, 6), moved, 6) -
                      built_later * settled_slope(self, i, typical, self->settled_then[i]) -
                      changes->parameters[HISTORY_OFFSET] * model->history_gains[i];
        changes->states[i] += exp(-rate * age_of(self)) * (more - rate * older * lacking(self, i, waves));
    }
}

/* The carried weather has a kink in every hour, where this takes the slope of the next. So has the
 * air's thawed part at 0 °C, where this takes the slope above. Whether the ground follows is held.
 */
static inline void move_climate(Foundation *self, Changes *changes, double later) {
    const Model *model = &self->model;
    const double date = time_of_year(self, self->state->time), air = changes->inputs[model->outdoor];
    double *waves = changes->inputs + model->driving, *departures = changes->inputs + model->outdoor + 1, value;
    for (int column = model->host_inputs; column <= model->outdoor; column++)
        if (column < model->outdoor || !model->host_sets_outdoor)
            changes->inputs[column] += later * carried_at(model, column, date, &value);
    move_waves(self, changes, date, later, waves);
    if (model->departures == OF_THE_SURFACE)
        departures[0] = changes->inputs[model->inputs] - waves[GROUND_MEAN] + waves[GROUND_COS];
    for (int k = 0; model->departures == OF_THE_AIR && k < OF_THE_AIR; k++) {
        const double *usual = row_of(model->usual, k, 3);
        double typical = OMEGA * later * (usual[2] * cos(OMEGA * date) - usual[1] * sin(OMEGA * date));
        departures[k] = self->following.gate * ((k && self->inputs[model->outdoor] < 0 ? 0 : air) - typical);
    }
}

/* The matrices with one parameter moved by `nudge`. Where it cannot be, returns no nudge. */
static inline double nudged(const Foundation *self, Parameter parameter, double nudge, Reshaped *made, Matrices *matrices) {
    const Variable *variable = parameter_variable(&self->model, parameter);
    double parameters[PARAMETERS];
    memcpy(parameters, self->state->parameters, sizeof parameters);
    double value = parameters[parameter] += nudge;
    bool is_possible = variable->lowest <= value && value <= variable->highest &&
                       !reshaped_matrices(&self->model, parameters, made);
    *matrices = is_possible ? matrices_in(made) : self->matrices;
    return is_possible ? nudge : 0;
}

/* An unknown's present value under other matrices, or 0 if they have no part in it. */
static inline double value_under(const Foundation *self, const Matrices *matrices, unsigned reference) {
    const Model *model = &self->model;
    const Variable *variable = variable_of(self, reference);
    int state = place_of(self, reference, FIRST_STATE), slope = place_of(self, reference, FIRST_DERIVATIVE);
    double modes[CORRELATION_MODES], rise;
    memcpy(modes, self->modes, model->modes * sizeof(double));
    if (self->state->phase == INITIALISING) {
        /* The correlations' lags start from the pulse alone. */
        memset(modes, 0, sizeof modes);
        add_pulse(self, matrices, modes, held_back(self, &rise));
    }
    if (state >= 0) return state < model->modes ? modes[state] : 0;
    if (slope >= 0) return slope_from(self, matrices, slope, modes, self->inputs);
    if (variable->role == A_CONSTANT) return matrices->direct[TOTAL_ROW * model->inputs];
    return variable->role == AN_OUTPUT ? output_from(self, matrices, variable->index, modes, self->inputs) : 0;
}

/* Adds what a change of the geometry does, by central differences that become one-sided at a limit. */
static inline bool move_geometry(Foundation *self, Parameter parameter, double seed, const unsigned unknowns[],
                                 size_t count, double results[]) {
    const Model *model = &self->model;
    Reshaped made[2];
    Matrices above, below;
    if (model->correlations->is_described && !is_changed(model, self->state->parameters, RSI, OVERLAP))
        return foundation_fail(self, "a described construction has no derivatives by its geometry; name a system");
    double nudge = NUDGE * fmax(1, self->state->parameters[parameter]);
    double span = nudged(self, parameter, nudge, &made[0], &above) - nudged(self, parameter, -nudge, &made[1], &below);
    if (!span) return foundation_fail(self, "the geometry cannot move either way, so it has no derivative");
    for (size_t i = 0; i < count; i++)
        results[i] += seed * (value_under(self, &above, unknowns[i]) - value_under(self, &below, unknowns[i])) / span;
    return true;
}

static inline bool reap(Foundation *self, const Changes *changes, unsigned reference, double *change) {
    const Model *model = &self->model;
    const Variable *variable = variable_of(self, reference);
    int state = place_of(self, reference, FIRST_STATE), slope = place_of(self, reference, FIRST_DERIVATIVE);
    if (state >= 0)
        *change = changes->states[state];
    else if (slope >= 0)
        *change = slope_from(self, &self->matrices, slope, changes->states, changes->inputs);
    else if (variable->role == AN_OUTPUT)
        *change = output_from(self, &self->matrices, variable->index, changes->states, changes->inputs);
    else if (variable->role == AN_ENERGY)
        *change = changes->states[model->modes + variable->index];
    else if (variable->role == A_CONSTANT)
        *change = 0;
    else if (variable->role == THE_AIR)
        *change = changes->inputs[model->outdoor];
    else
        return foundation_fail(self, "derivatives are taken only of outputs, states and their derivatives");
    return true;
}

/* How the unknowns change when the knowns change by `seeds`. */
static inline bool foundation_directional(Foundation *self, const unsigned unknowns[], size_t count,
                                          const unsigned knowns[], size_t known_count, const double seeds[],
                                          double results[]) {
    if (!known(self, unknowns, count, results) || !known(self, knowns, known_count, seeds)) return false;
    if (!in_phase(self, INITIALISING, TERMINATED, "take a derivative") || !start(self)) return false;
    Changes changes = {.states = memset(self->spare_states, 0, self->model.states * sizeof(double)),
                       .inputs = memset(self->spare_inputs, 0, (self->model.inputs + 1) * sizeof(double))};
    for (size_t i = 0; i < known_count; i++)
        if (!sow(self, &changes, knowns[i], seeds[i])) return false;
    double later = changes.time + changes.parameters[CALENDAR_OFFSET];
    know_climate(self);
    move_climate(self, &changes, later);
    if (self->state->phase == INITIALISING) move_start(self, &changes, later);
    for (size_t i = 0; i < count; i++)
        if (!reap(self, &changes, unknowns[i], &results[i])) return false;
    for (int parameter = LENGTH; parameter < PARAMETERS; parameter++) {
        double seed = changes.parameters[parameter];
        if (seed && !move_geometry(self, (Parameter)parameter, seed, unknowns, count, results)) return false;
    }
    return true;
}
