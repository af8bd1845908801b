/* The states at the start, as in basesimp's dynamics/start.py. */

/* The host's inputs as the case has them in this hour. */
static inline void schedule(const Model *model, double inputs[], int hour) {
    const double *year = model->schedules;
    for (int column = 0; column < model->host_inputs; column++) {
        int length = (int)model->schedule_lengths[column];
        inputs[column] = year[hour % length];
        year += length;
    }
}

/* The typical year's states on a date, marched from those of 1 January. */
static inline void find_settled(Foundation *self, double date, double settled[]) {
    const Model *model = &self->model;
    memcpy(self->modes, model->start, model->modes * sizeof(double));
    for (int hour = 0; hour * HOUR < date; hour++) {
        schedule(model, self->spare_inputs, hour);
        follow_hours(self, self->spare_inputs, true, hour * HOUR, fmin(HOUR, date - hour * HOUR));
    }
    memcpy(settled, self->modes, model->modes * sizeof(double));
}

static inline bool is_settled(const Foundation *self) {
    return !self->model.has_age || self->state->parameters[BUILDING_AGE] >= SETTLED_AGE;
}

static inline double age_of(const Foundation *self) { return self->state->parameters[BUILDING_AGE] * YEAR; }

/* The six factors of `undisturbed` on a date. */
static inline void undisturbed_waves(const Foundation *self, double date, double waves[6]) {
    const double *parameters = self->state->parameters, angle = OMEGA * date - parameters[PHASE];
    const double values[] = {parameters[MEAN], parameters[AMPLITUDE] * cos(angle), parameters[AMPLITUDE] * sin(angle),
                             1, cos(OMEGA * date), sin(OMEGA * date)};
    memcpy(waves, values, sizeof values);
}

/* What mode i lacked of its settled state when the building was put up. */
static inline double lacking(const Foundation *self, int i, const double waves[6]) {
    return dot(row_of(self->model.undisturbed, i, 6), waves, 6) - self->settled_then[i] -
           self->state->parameters[HISTORY_OFFSET] * self->model.history_gains[i];
}

/* The pulse of `held_back` at the instance's time, and its rise in each s. */
static inline double held_back(const Foundation *self, double *slope) {
    double date = time_of_year(self, self->state->time);
    int day = hour_of(date) / 24;
    *slope = (self->model.held_back[(day + 1) % DAYS] - self->model.held_back[day]) / DAY;
    return self->model.held_back[day] + *slope * (date - day * DAY);
}

/* Adds what a pulse of the air's departure leaves in the states, where the ground follows the air. */
static inline void add_pulse(const Foundation *self, const Matrices *matrices, double states[], double pulse) {
    const Model *model = &self->model;
    if (model->departures != OF_THE_AIR) return;
    const double *by_air = row_of(matrices->drives, model->outdoor + 1, model->modes);
    for (int i = 0; i < model->modes; i++) states[i] += self->following.gate * matrices->rates[i] * by_air[i] * pulse;
}

static inline bool is_driven(const Foundation *self, int mode) {
    for (int column = 0; column < self->model.driving; column++)
        if (row_of(self->matrices.drives, column, self->model.modes)[mode]) return true;
    return false;
}

/* All that follows from the parameters, and so is no part of a saved state. */
static inline bool configure(Foundation *self) {
    if (!reshape(self)) return false;
    prepare_following(self);
    self->duration = 0;
    self->moving = self->model.modes;
    if (is_settled(self) && !self->model.has_exchange)
        while (self->moving && !is_driven(self, self->moving - 1) && !self->model.start[self->moving - 1]) self->moving--;
    return true;
}

static inline bool check_following(Foundation *self) {
    double choice = self->state->parameters[FOLLOWS_AIR];
    if (choice != floor(choice)) return foundation_fail(self, "follows_air is %g; it must be 1, 0 or -1", choice);
    return true;
}

/* Does nothing if the start is known already. */
static inline bool start(Foundation *self) {
    const Model *model = &self->model;
    State *state = self->state;
    if (state->started) return true;
    if (!check_following(self) || !configure(self)) return false;
    warn_of_ranges(self);
    double built = is_settled(self) ? 0 : time_of_year(self, state->time - age_of(self)), waves[6], slope;
    find_settled(self, built, self->settled_then);
    find_settled(self, time_of_year(self, state->time), self->settled_now);
    add_scaled(self->modes, model->history_gains, state->parameters[HISTORY_OFFSET], model->modes);
    add_pulse(self, &self->matrices, self->modes, held_back(self, &slope));
    undisturbed_waves(self, built, waves);
    for (int i = 0; !is_settled(self) && i < model->modes; i++)
        self->modes[i] += exp(-self->matrices.rates[i] * age_of(self)) * lacking(self, i, waves);
    memcpy(self->start_modes, self->modes, model->modes * sizeof(double));
    memset(self->integrals, 0, model->driving * sizeof(double));
    memset(self->energies, 0, model->energies * sizeof(double));
    state->start_time = state->time;
    state->started = true;
    self->climate_known = false;
    return true;
}

/* Said once, when the parameters can no longer change. */
static inline void warn_of_a_kept_sine(Foundation *self) {
    const Model *model = &self->model;
    if (model->departures == OF_THE_AIR && model->surface_is_sine && self->state->parameters[FOLLOWS_AIR] < 0 &&
        !follows_air(self))
        report(self, A_WARNING, "the ground's temperature is stated, so its surface keeps that sine and does not "
                                "follow the actual air; set follows_air to make it follow");
}
