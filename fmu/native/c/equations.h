/* The same equations as basesimp's Python stepper. */

static inline const double *row_of(const double *matrix, int row, int columns) {
    return matrix + (size_t)row * columns;
}

/* Four running sums, so that each addition need not wait for the one before. */
static inline double dot(const double a[], const double b[], int count) {
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= count; i += 4)
        for (int lane = 0; lane < 4; lane++) sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++) sums[0] += a[i] * b[i];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/* ---- The lags: each mode follows dx/dt = rate·(drives·u − x) ---- */

static inline void add_scaled(double *restrict sums, const double *restrict terms, double factor, int count) {
    for (int i = 0; i < count; i++) sums[i] += factor * terms[i];
}

static inline void prepare_gains(Foundation *self, double duration) {
    for (int i = 0; i < self->model.modes; i++) {
        double rate = self->matrices.rates[i];
        self->step_gains[i] = -expm1(-rate * duration);
        self->ramp_gains[i] = duration - self->step_gains[i] / rate;
    }
    self->duration = duration;
}

/* The inputs are held, except that the sun and outdoor air rise by their slopes, in K/s. */
static inline void follow(Foundation *self, const double inputs[], double sun_slope, double air_slope, double duration) {
    const int count = self->moving, all = self->model.modes, outdoor = self->model.outdoor;
    const double *restrict by_first = self->matrices.drives, *restrict by_air = row_of(by_first, outdoor, all);
    const double first = inputs[0], air = inputs[outdoor];
    if (self->duration != duration) prepare_gains(self, duration);
    const double *restrict steps = self->step_gains, *restrict ramps = self->ramp_gains;
    double *restrict modes = self->modes;

    /* Every model has a first input and the air. What any others drive is summed beforehand. */
    if (outdoor > 1) {
        memset(self->targets, 0, count * sizeof(double));
        for (int column = 1; column < outdoor; column++)
            add_scaled(self->targets, row_of(by_first, column, all), inputs[column], count);
    }
    const double *restrict others = self->targets;
    for (int i = 0; i < count; i++)
        modes[i] += steps[i] * (by_first[i] * first + by_air[i] * air + others[i] - modes[i]) +
                    ramps[i] * by_air[i] * air_slope;
    for (int column = 0; column <= outdoor; column++) self->integrals[column] += inputs[column] * duration;
    self->integrals[outdoor] += air_slope * duration * duration / 2;
    if (sun_slope) {
        const double *restrict by_sun = row_of(by_first, outdoor - 1, all);
        for (int i = 0; i < count; i++) modes[i] += ramps[i] * by_sun[i] * sun_slope;
        self->integrals[outdoor - 1] += sun_slope * duration * duration / 2;
    }
}

/* ---- The calendar and the carried weather ---- */

static inline double time_of_year(const Foundation *self, double time) {
    time += self->state->parameters[CALENDAR_OFFSET];
    if (!(0 <= time && time < YEAR)) time -= YEAR * floor(time / YEAR);
    return 0 <= time && time < YEAR ? time : 0;
}

static inline int hour_of(double date) {
    int hour = (int)(date / HOUR);
    return hour < HOURS ? hour : HOURS - 1;
}

/* Gives the carried `value` of the input in `column`, and returns its slope. */
static inline double carried_at(const Model *model, int column, double date, double *value) {
    const double *year = row_of(model->weather, column - model->host_inputs, HOURS);
    int hour = hour_of(date);
    double start = year[hour ? hour - 1 : HOURS - 1], slope = (year[hour] - start) * (1 / HOUR);
    *value = start + slope * (date - hour * HOUR);
    return slope;
}

static inline double carry(const Model *model, double inputs[], int column, double date) {
    return carried_at(model, column, date, &inputs[column]);
}

static inline bool has_sun(const Model *model) { return model->outdoor > model->host_inputs; }

static inline double ground_angle(const Foundation *self, double time) {
    return OMEGA * time_of_year(self, time) - self->state->parameters[PHASE];
}

/* Hour by hour, since the carried weather runs straight only within one. */
static inline void follow_hours(Foundation *self, double inputs[], bool carries_air, double date, double duration) {
    const Model *model = &self->model;
    while (duration > 0) {
        double hour_end = (hour_of(date) + 1) * HOUR;
        double part = duration < hour_end - date ? duration : hour_end - date;
        double sun_slope = has_sun(model) ? carry(model, inputs, model->outdoor - 1, date) : 0;
        double air_slope = carries_air ? carry(model, inputs, model->outdoor, date) : 0;
        follow(self, inputs, sun_slope, air_slope, part);
        duration -= part;
        date = hour_end < YEAR ? hour_end : 0;
    }
}

/* Every year moves a mode by the same share of its way to the periodic state, so one year's
 * change gives that of any number.
 */
static inline void follow_years(Foundation *self, double date, double years) {
    const Model *model = &self->model;
    double *modes_before = memcpy(self->spare_states, self->modes, model->modes * sizeof(double));
    double *integrals_before = memcpy(self->spare_inputs, self->integrals, model->driving * sizeof(double));
    follow_hours(self, self->inputs, !model->host_sets_outdoor, date, YEAR);
    for (int i = 0; i < model->modes; i++) {
        double repeats = expm1(-self->matrices.rates[i] * YEAR * years) / expm1(-self->matrices.rates[i] * YEAR);
        self->modes[i] = modes_before[i] + repeats * (self->modes[i] - modes_before[i]);
    }
    for (int column = 0; column < model->driving; column++)
        self->integrals[column] += (years - 1) * (self->integrals[column] - integrals_before[column]);
}

/* A cosine and a sine would take a quarter of a step's time. So they are computed once a day, and
 * turned on from there by series that are exact to rounding over a day's angle.
 */
static inline void ground_wave(Foundation *self, double date, double *cosine, double *sine) {
    double midnight = hour_of(date) / 24 * DAY, angle = OMEGA * midnight - self->state->parameters[PHASE];
    if (angle != self->wave_angle) {
        self->wave_angle = angle;
        self->wave_cos = cos(angle);
        self->wave_sin = sin(angle);
    }
    double turn = OMEGA * (date - midnight), square = turn * turn;
    double turn_cos = 1 - square * (1.0 / 2 - square * (1.0 / 24 - square * (1.0 / 720)));
    double turn_sin = turn * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
    *cosine = self->wave_cos * turn_cos - self->wave_sin * turn_sin;
    *sine = self->wave_sin * turn_cos + self->wave_cos * turn_sin;
}
