/* Variables by their value references. The continuous states and their derivatives have ranges of
 * their own.
 */

/* Where an input or a parameter is kept. */
static inline double *stored(Foundation *self, const Variable *variable) {
    return (variable->role == AN_INPUT ? self->inputs : self->state->parameters) + variable->index;
}

/* NULL for a state, a derivative or an unknown reference. */
static inline const Variable *variable_of(const Foundation *self, unsigned reference) {
    const Model *model = &self->model;
    return reference < model->references && model->variables[reference].name ? &model->variables[reference] : NULL;
}

/* The place among the states of a reference in the range from `first`, or else -1. */
static inline int place_of(const Foundation *self, unsigned reference, unsigned first) {
    return self->model.has_exchange && reference - first < (unsigned)self->model.states ? (int)(reference - first) : -1;
}

static inline bool known(Foundation *self, const unsigned references[], size_t count, const double values[]) {
    if (!self) return false;
    if (count && !(references && values)) return foundation_fail(self, "an array is NULL");
    for (size_t i = 0; i < count; i++) {
        unsigned reference = references[i];
        if (!variable_of(self, reference) && place_of(self, reference, FIRST_STATE) < 0 &&
            place_of(self, reference, FIRST_DERIVATIVE) < 0)
            return foundation_fail(self, "no variable has the value reference %u", reference);
    }
    return true;
}

/* The one constant of a model that has correlations is G_instant, the first term of Q_total. */
static inline double calculated(Foundation *self, unsigned reference) {
    const Variable *variable = variable_of(self, reference);
    if (!variable) {
        int place = place_of(self, reference, FIRST_STATE);
        return place >= 0 ? state_value(self, place) : derivative(self, place_of(self, reference, FIRST_DERIVATIVE));
    }
    if (variable->role == AN_ENERGY) return state_value(self, self->model.modes + variable->index);
    if (variable->role == A_CONSTANT)
        return self->model.correlations ? self->matrices.direct[TOTAL_ROW * self->model.inputs] : variable->start;
    know_climate(self);
    if (variable->role == THE_AIR) return self->inputs[self->model.outdoor];
    return output_from(self, &self->matrices, variable->index, self->modes, self->inputs);
}

static inline bool foundation_get(Foundation *self, const unsigned references[], size_t count, double values[]) {
    if (!known(self, references, count, values)) return false;
    for (size_t i = 0; i < count; i++) {
        const Variable *variable = variable_of(self, references[i]);
        if (variable && variable->role <= A_PARAMETER)
            values[i] = *stored(self, variable);
        else if (variable && variable->role == THE_TIME)
            values[i] = self->state->time;
        else if (in_phase(self, INITIALISING, TERMINATED, "read an output") && (self->state->started || start(self)))
            values[i] = calculated(self, references[i]);
        else
            return false;
    }
    return true;
}

static inline bool can_set(Foundation *self, unsigned reference, double value) {
    const Variable *variable = variable_of(self, reference);
    if (!variable && place_of(self, reference, FIRST_STATE) >= 0)
        return is_for(self, true, "set a state") &&
               (is_finite(value) || foundation_fail(self, "a state is %g", value)) && start(self);
    if (!variable || variable->role > A_PARAMETER)
        return foundation_fail(self, "%s is calculated and cannot be set",
                               variable ? variable->name : "a derivative");
    /* OpenModelica sets parameters in the first event mode, and later again to the values they have. */
    if (variable->role == A_PARAMETER && self->state->has_run && value != *stored(self, variable))
        return foundation_fail(self, "%s can be set only before initialisation ends", variable->name);
    if (!(variable->lowest <= value && value <= variable->highest))
        return foundation_fail(self, "%s is %g; it must be a number from %g to %g", variable->name,
                               value, variable->lowest, variable->highest);
    return true;
}

static inline bool foundation_set(Foundation *self, const unsigned references[], size_t count, const double values[]) {
    if (!known(self, references, count, values)) return false;
    if (!in_phase(self, INSTANTIATED, RUNNING, "set a variable")) return false;
    for (size_t i = 0; i < count; i++)
        if (!can_set(self, references[i], values[i])) return false;
    for (size_t i = 0; i < count; i++) {
        const Variable *variable = variable_of(self, references[i]);
        double *place = variable ? stored(self, variable) : &self->modes[place_of(self, references[i], FIRST_STATE)];
        if (variable && variable->role == A_PARAMETER && *place != values[i]) {
            self->state->started = self->climate_known = false;
            self->state->is_restarted = self->state->phase == AT_EVENT;
        }
        /* The departures follow the host's air and its ground surface. */
        if (variable && variable->index >= self->model.outdoor) self->climate_known = false;
        *place = values[i];
    }
    return true;
}

/* For the types that no variable has. Only an empty request succeeds. */
static inline bool foundation_other_type(Foundation *self, size_t count) {
    return self && (!count || foundation_fail(self, "all variables of this FMU are real numbers"));
}
