/* Model Exchange, where the host integrates. */

/* In J, as in the model description. */
#define ENERGY_NOMINAL 1e6

/* The model has no events, but a host may enter and leave event mode as it likes. */
static inline bool foundation_change_mode(Foundation *self, Phase first, Phase last, Phase next, const char *action) {
    return is_for(self, true, action) && in_phase(self, first, last, action) && start(self) &&
           (self->state->phase == next || proceed_to(self, next));
}

/* Tells the host whether it must read the states again. */
static inline bool foundation_update(Foundation *self, bool *states_changed) {
    *states_changed = false;
    if (!foundation_change_mode(self, AT_EVENT, AT_EVENT, AT_EVENT, "update discrete states")) return false;
    *states_changed = self->state->is_restarted;
    self->state->is_restarted = false;
    return true;
}

static inline bool foundation_complete_step(Foundation *self) {
    return foundation_change_mode(self, RUNNING, RUNNING, RUNNING, "complete a step");
}

static inline bool foundation_set_time(Foundation *self, double time) {
    if (!is_for(self, true, "set the time") || !in_phase(self, INSTANTIATED, RUNNING, "set the time"))
        return false;
    if (!(fabs(time) <= MAX_TIME)) return foundation_fail(self, "the time is %g s", time);
    if (self->state->phase <= INITIALISING && time != self->state->time) self->state->started = false;
    self->state->time = time;
    self->climate_known = false;
    return true;
}

static inline bool has_states(Foundation *self, Phase first, Phase last, const double values[], size_t count) {
    if (!is_for(self, true, "reach the states") || !in_phase(self, first, last, "reach the states"))
        return false;
    if (values && count == (size_t)self->model.states) return true;
    return foundation_fail(self, "the array must hold %d states", self->model.states);
}

/* A mode is a temperature, and an energy grows by megajoules. */
static inline double nominal(Foundation *self, int place) { return place < self->model.modes ? 1 : ENERGY_NOMINAL; }

/* `each` is `state_value`, `derivative` or `nominal`. */
static inline bool foundation_read_states(Foundation *self, double each(Foundation *, int), double values[], size_t count) {
    if (!has_states(self, each == nominal ? INSTANTIATED : INITIALISING, TERMINATED, values, count)) return false;
    if (each != nominal && !start(self)) return false;
    for (int place = 0; place < self->model.states; place++) values[place] = each(self, place);
    return true;
}

static inline bool foundation_write_states(Foundation *self, const double values[], size_t count) {
    if (!has_states(self, INITIALISING, RUNNING, values, count)) return false;
    for (size_t place = 0; place < count; place++)
        if (!is_finite(values[place])) return foundation_fail(self, "a state is %g", values[place]);
    if (!start(self)) return false;
    memcpy(self->modes, values, count * sizeof *values);
    return true;
}

static inline bool foundation_no_indicators(Foundation *self, size_t count) {
    return is_for(self, true, "read event indicators") &&
           (!count || foundation_fail(self, "this FMU has no event indicators"));
}
