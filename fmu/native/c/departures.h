/* How the host's air, or its ground surface, moves the ground from the typical year.
 *
 * A departure is the host's temperature less a typical sine, as in basesimp's dynamics/feed.py. The
 * air has two: its own, and that of its part above 0 °C.
 */

static inline bool sine_is_changed(const Foundation *self) {
    for (int parameter = MEAN; parameter <= PHASE; parameter++) {
        const Variable *variable = parameter_variable(&self->model, (Parameter)parameter);
        if (variable && fabs(self->state->parameters[parameter] - variable->start) >= NO_CHANGE) return true;
    }
    return false;
}

/* A sine that the case states or the host has changed may already allow for the host's air. */
static inline bool follows_air(const Foundation *self) {
    double choice = self->state->parameters[FOLLOWS_AIR];
    if (choice >= 0 && self->model.surface_is_sine) return choice > 0;
    return !self->model.ground_is_stated && !sine_is_changed(self);
}

static inline void prepare_following(Foundation *self) {
    const double *parameters = self->state->parameters, cosine = cos(parameters[PHASE]), sine = sin(parameters[PHASE]);
    Following *following = &self->following;
    following->duration = 0;
    following->gate = self->model.departures == OF_THE_SURFACE || follows_air(self);
    memset(following->usual, 0, sizeof following->usual);
    if (self->model.departures == OF_THE_SURFACE) {
        following->usual[0][0] = parameters[MEAN];
        following->usual[0][1] = -parameters[AMPLITUDE];
        return;
    }
    for (int k = 0; k < self->model.departures; k++) {
        const double *usual = row_of(self->model.usual, k, 3);
        following->usual[k][0] = usual[0];
        following->usual[k][1] = usual[1] * cosine + usual[2] * sine;
        following->usual[k][2] = usual[2] * cosine - usual[1] * sine;
    }
}

/* The host's temperature behind departure k, less the mean of its typical sine. */
static inline double held_departure(const Foundation *self, int k) {
    const Model *model = &self->model;
    double actual = self->inputs[model->departures == OF_THE_SURFACE ? model->inputs : model->outdoor];
    return (k && actual < 0 ? 0 : actual) - self->following.usual[k][0];
}

/* From the cosine and sine of the ground's angle. */
static inline void know_departures(Foundation *self, double cosine, double sine) {
    for (int k = 0; k < self->model.departures; k++) {
        const double *usual = self->following.usual[k];
        self->inputs[self->model.outdoor + 1 + k] =
            self->following.gate * (held_departure(self, k) - usual[1] * cosine - usual[2] * sine);
    }
}

/* A lag that starts at 0 under exp(iωt) reaches (exp(iωh) − exp(−rate·h))·rate/(rate + iω) after h. */
static inline void prepare_departure_gains(Foundation *self, double duration) {
    const Model *model = &self->model;
    const int count = model->modes;
    Following *following = &self->following;
    const double turn_sin = sin(OMEGA * duration), versine = 2 * pow(sin(OMEGA * duration / 2), 2);
    double *gains = memset(following->gains, 0, 4 * count * sizeof(double));
    for (int i = 0; i < count; i++) {
        double rate = self->matrices.rates[i], step = -expm1(-rate * duration);
        double size = rate / (rate * rate + OMEGA * OMEGA);
        double in_phase = size * (rate * (step - versine) + OMEGA * turn_sin);
        double ahead = size * (rate * turn_sin - OMEGA * (step - versine));
        for (int k = 0; k < model->departures; k++) {
            const double *usual = following->usual[k];
            double drive = row_of(self->matrices.drives, model->outdoor + 1 + k, count)[i];
            gains[k * count + i] = step * drive;
            gains[2 * count + i] -= drive * (usual[1] * in_phase + usual[2] * ahead);
            gains[3 * count + i] -= drive * (usual[2] * in_phase - usual[1] * ahead);
        }
    }
    following->swept_cos = turn_sin / OMEGA;
    following->swept_sin = versine / OMEGA;
    following->duration = duration;
}

/* The model is linear, so this is simply added to a step that left the departures out. */
static inline void follow_departures(Foundation *self, double date, double duration) {
    const Model *model = &self->model;
    Following *following = &self->following;
    if (!model->departures || !following->gate) return;
    if (following->duration != duration) prepare_departure_gains(self, duration);
    double cosine, sine, held[OF_THE_AIR] = {0};
    ground_wave(self, date, &cosine, &sine);
    for (int k = 0; k < model->departures; k++) {
        const double *usual = following->usual[k];
        held[k] = held_departure(self, k);
        self->integrals[model->outdoor + 1 + k] +=
            held[k] * duration - usual[1] * (cosine * following->swept_cos - sine * following->swept_sin) -
            usual[2] * (sine * following->swept_cos + cosine * following->swept_sin);
    }
    const int all = model->modes, count = self->moving;
    const double *restrict gains = following->gains;
    double *restrict modes = self->modes;
    for (int i = 0; i < count; i++)
        modes[i] += gains[i] * held[0] + gains[all + i] * held[1] + gains[2 * all + i] * cosine + gains[3 * all + i] * sine;
}
