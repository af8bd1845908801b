/* Outputs, each computed only when it is asked for. */

static inline void know_climate(Foundation *self) {
    const Model *model = &self->model;
    const double *parameters = self->state->parameters;
    if (self->climate_known) return;
    double date = time_of_year(self, self->state->time), cosine, sine;
    double *ground = self->inputs + model->driving;
    if (has_sun(model)) carry(model, self->inputs, model->outdoor - 1, date);
    if (!model->host_sets_outdoor) carry(model, self->inputs, model->outdoor, date);
    ground_wave(self, date, &cosine, &sine);
    ground[GROUND_MEAN] = parameters[MEAN];
    ground[GROUND_COS] = parameters[AMPLITUDE] * cosine;
    ground[GROUND_SIN] = parameters[AMPLITUDE] * sine;
    ground[AIR_MEAN] = model->usual[0];
    know_departures(self, cosine, sine);
    self->climate_known = true;
}

/* The row's integral since the start. That of a lag is that of its drive, less Δx/rate. */
static inline double energy(const Foundation *self, int row) {
    const Model *model = &self->model;
    const State *state = self->state;
    const double *steady = row_of(self->matrices.steady, row, model->inputs), *by_ground = steady + model->driving;
    const double *weights = row_of(self->matrices.weights, row, model->modes), elapsed = state->time - state->start_time;
    double middle = ground_angle(self, state->start_time) + OMEGA * elapsed / 2;
    double wave = state->parameters[AMPLITUDE] * 2 * sin(OMEGA * elapsed / 2) / OMEGA;
    double total = dot(steady, self->integrals, model->driving);
    total += (by_ground[GROUND_MEAN] * state->parameters[MEAN] + by_ground[AIR_MEAN] * model->usual[0]) * elapsed;
    total += wave * (by_ground[GROUND_COS] * cos(middle) + by_ground[GROUND_SIN] * sin(middle));
    for (int i = 0; i < model->modes; i++)
        total -= weights[i] / self->matrices.rates[i] * (self->modes[i] - self->start_modes[i]);
    return total;
}

/* An output is linear in the modes and the inputs, so this gives its changes too. */
static inline double output_from(const Foundation *self, const Matrices *matrices, int row, const double modes[],
                                 const double inputs[]) {
    const Model *model = &self->model;
    return dot(row_of(matrices->weights, row, model->modes), modes, self->moving) +
           dot(row_of(matrices->direct, row, model->inputs), inputs, model->inputs);
}

/* ---- The continuous states of Model Exchange: the modes, and then the energies ---- */

static inline int energy_row(const Model *model, int place) { return (int)model->energy_rows[place - model->modes]; }

static inline double state_value(Foundation *self, int place) {
    if (self->state->is_exchange || place < self->model.modes) return self->modes[place];
    return energy(self, energy_row(&self->model, place));
}

/* A state's derivative is linear in the same way. */
static inline double slope_from(const Foundation *self, const Matrices *matrices, int place, const double modes[],
                                const double inputs[]) {
    const Model *model = &self->model;
    double target = 0;
    if (place >= model->modes) return output_from(self, matrices, energy_row(model, place), modes, inputs);
    for (int column = 0; column < model->driving; column++)
        target += row_of(matrices->drives, column, model->modes)[place] * inputs[column];
    return matrices->rates[place] * (target - modes[place]);
}

static inline double derivative(Foundation *self, int place) {
    know_climate(self);
    return slope_from(self, &self->matrices, place, self->modes, self->inputs);
}
