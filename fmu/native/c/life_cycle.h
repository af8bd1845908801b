/* From an instance's creation, through its steps, to its end. */

static inline void foundation_free(Foundation *self) {
    if (!self) return;
    free_model(&self->model);
    free(self->state);
    free(self->step_gains);
    free(self);
}

static inline double foundation_time(const Foundation *self) { return self->state->time; }

static inline bool foundation_reset(Foundation *self) {
    if (!self) return false;
    const Model *model = &self->model;
    bool is_exchange = self->state->is_exchange;
    memset(self->state, 0, self->state_size);
    memcpy(self->state->guid, model->file->guid, sizeof self->state->guid);
    self->state->is_exchange = is_exchange;
    self->state->stop_time = INFINITY;
    for (const Variable *variable = model->variables; variable < model->variables + model->references; variable++)
        if (variable->name && variable->role <= A_PARAMETER) *stored(self, variable) = variable->start;
    self->climate_known = false;
    return true;
}

static inline bool allocate(Foundation *self) {
    const Model *model = &self->model;
    size_t modes = model->modes, states = model->states, inputs = model->inputs + 1;
    self->state_size = sizeof(State) + (inputs + states + 3 * modes + model->driving) * sizeof(double);
    self->state = calloc(1, self->state_size);
    self->step_gains = calloc(7 * modes + states + 2 * inputs, sizeof(double));
    if (!self->state || !self->step_gains) return foundation_fail(self, "out of memory");
    self->inputs = self->state->arrays;
    self->modes = self->inputs + inputs;
    self->energies = self->modes + modes;
    self->start_modes = self->modes + states;
    self->settled_now = self->start_modes + modes;
    self->settled_then = self->settled_now + modes;
    self->integrals = self->settled_then + modes;
    self->ramp_gains = self->step_gains + modes;
    self->targets = self->ramp_gains + modes;
    self->following.gains = self->targets + modes;
    self->spare_states = self->following.gains + 4 * modes;
    self->spare_inputs = self->spare_states + states;
    self->typical = self->spare_inputs + inputs;
    return true;
}

static inline bool load(Foundation *self, const char *guid, const char *location, bool is_exchange) {
    size_t size = 0;
    void *bytes = model_bytes(location, &size);
    const char *fault = bytes ? read_model(&self->model, bytes, size, guid) : "cannot be found or read";
    if (fault) return foundation_fail(self, "the model file, resources/model.bin, %s; unpack the whole FMU again", fault);
    if (!(is_exchange ? self->model.has_exchange : self->model.has_cosimulation))
        return foundation_fail(self, "this FMU lacks that interface; export it with --interface both");
    if (!allocate(self)) return false;
    self->state->is_exchange = is_exchange;
    return foundation_reset(self);
}

/* `location` is the host's path or URI of the resources, if it gives one. */
static inline Foundation *foundation_new(const char *guid, const char *location, bool is_exchange, Log log) {
    const char *name = log.instance_name ? log.instance_name : "";
    Foundation *self = calloc(1, sizeof *self + strlen(name) + 1);
    if (!self) return NULL;
    self->wave_cos = 1;
    self->log = log;
    self->log.instance_name = strcpy(self->instance_name, name);
    if (load(self, guid, location, is_exchange)) return self;
    foundation_free(self);
    return NULL;
}

static inline bool foundation_set_times(Foundation *self, double start, bool has_stop, double stop) {
    if (!in_phase(self, INSTANTIATED, INITIALISING, "set the start time")) return false;
    if (!(fabs(start) <= MAX_TIME)) return foundation_fail(self, "the start time is %g s", start);
    if (has_stop && !(stop >= start)) return foundation_fail(self, "the stop time is %g s", stop);
    self->state->time = start;
    self->state->stop_time = has_stop ? stop : INFINITY;
    self->state->started = self->climate_known = false;
    return true;
}

static inline bool foundation_enter_initialisation(Foundation *self) {
    return in_phase(self, INSTANTIATED, INSTANTIATED, "begin initialisation") && move_to(self, INITIALISING);
}

static inline bool proceed_to(Foundation *self, Phase phase) {
    if (phase == RUNNING && !self->state->has_run) warn_of_a_kept_sine(self);
    return move_to(self, phase);
}

static inline bool foundation_exit_initialisation(Foundation *self) {
    return in_phase(self, INITIALISING, INITIALISING, "end initialisation") && start(self) &&
           proceed_to(self, self->state->is_exchange ? AT_EVENT : RUNNING);
}

static inline bool foundation_terminate(Foundation *self) {
    return in_phase(self, AT_EVENT, RUNNING, "terminate") && move_to(self, TERMINATED);
}

static inline bool foundation_step(Foundation *self, double time, double duration) {
    if (!is_for(self, false, "step") || !in_phase(self, RUNNING, RUNNING, "step")) return false;
    const Model *model = &self->model;
    State *state = self->state;
    if (!(duration > 0 && duration <= MAX_TIME))
        return foundation_fail(self, "the step size is %g; it must be a positive number of s", duration);
    if (!(fabs(time - state->time) <= CLOCK_TOLERANCE))
        return foundation_fail(self, "the step starts at %.15g s, but the FMU is at %.15g s", time, state->time);
    if (time + duration > state->stop_time + CLOCK_TOLERANCE)
        return foundation_fail(self, "the step ends at %.15g s, after the stop time of %.15g s",
                               time + duration, state->stop_time);

    const double date = time_of_year(self, time);
    if (model->host_sets_outdoor && !has_sun(model)) {
        follow(self, self->inputs, 0, 0, duration);
    } else {
        double years = duration < YEAR ? 0 : floor(duration / YEAR);
        if (years > 0) follow_years(self, date, years);
        follow_hours(self, self->inputs, !model->host_sets_outdoor, date, duration - years * YEAR);
    }
    follow_departures(self, date, duration);
    /* The host's clock is the master's, so that rounding never builds up between the two. */
    state->time = time + duration;
    self->climate_known = false;
    return true;
}
