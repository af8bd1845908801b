/* BASESIMP's shape factors for the host's geometry, as in basesimp's Python package.
 *
 * Equations are numbered as in Beausoleil-Morrison and Mitalas (1997). Corner factors are from
 * Beausoleil-Morrison, Mitalas and Chin (1995). Every coefficient comes from the model's file.
 */

/* In m, m²K/W and W/mK. `length` is the longer side, and `height` is that of the solid wall. */
typedef struct {
    double length, width, height, depth, rsi, overlap, soil, table;
} Sizes;

/* In W/K, and the phase in rad. */
typedef struct {
    double above, average, variable, phase;
} Factors;

/* An infinite power has no answer, even where it would only be divided by. */
static inline double power(double base, double exponent) {
    double result = pow(base, exponent);
    return is_finite(result) ? result : NAN;
}

/* Equation 16. */
static inline double above_grade(const double t[], Sizes s) {
    double exposed = s.height - s.depth, wall = (t[0] + t[1] * exposed + t[2] / s.soil) / power(s.rsi, t[3]);
    if (t[8] == 0) return wall / t[4] + t[9];
    return wall / (t[4] + t[8] * power(s.overlap, t[5]) * power(s.rsi, t[6]) * power(exposed, t[7])) + t[9];
}

/* Equation 17. */
static inline double below_grade_average(const double t[], Sizes s) {
    double base = (t[0] + t[1] * s.width) * (t[2] + t[3] * s.soil) * (t[4] + t[5] * s.depth);
    double wall = t[9] * power(s.depth, t[10]) * power(s.soil, t[11]);
    double insulation = power(s.rsi, t[13] + t[14] * s.soil + t[15] * s.depth + t[16] * s.overlap);
    return base / power(s.table, t[6] + t[7] * s.width + t[8] * s.depth) + wall / (power(s.table, t[12]) * insulation);
}

/* Equation 18. */
static inline double below_grade_variable(const double t[], Sizes s) {
    return t[0] + t[1] * s.soil + t[2] * s.depth +
           (t[3] + t[4] * s.soil + t[5] * s.depth) / power(s.rsi, t[6] + t[7] * s.overlap);
}

/* The metres of central zone that lose as much as the whole plan: equations 7 and 8. */
static inline double corrected_length(const Correlations *all, const System *system, int component, Sizes s) {
    bool is_mostly_outside = s.depth + 0.1 > s.height - s.depth + s.overlap;
    const double *t = system->corners[s.overlap < 0.6 ? 0 : is_mostly_outside ? 1 : 2][component];
    double R = fmin(system->corner_rsi * s.rsi, all->corner_rsi_cap), K = s.soil, V = s.table;
    double W = fmin(s.width, all->corner_width_cap) / 2, D = fmin(s.depth, all->corner_depth_cap);
    double corner = t[0] + R * (t[1] + t[6] * R + t[7] * K + t[8] * W + t[11] * D + t[15] * V) +
                    K * (t[2] + t[9] * W + t[12] * D + t[16] * V) + W * (t[3] + t[10] * W + t[13] * D + t[17] * V) +
                    D * (t[4] + t[14] * D + t[18] * V) + V * t[5];
    return 2 * (s.length - s.width) + 4 * s.width * corner;
}

static inline Factors fitted_factors(const Correlations *all, const System *system, Sizes s, double rsi) {
    s.rsi = rsi;
    return (Factors){above_grade(system->above, s) * 2 * (s.length + s.width),
                     below_grade_average(system->average, s) * corrected_length(all, system, 0, s),
                     below_grade_variable(system->variable, s) * corrected_length(all, system, 1, s),
                     system->phase[0] + system->phase[1] / power(s.rsi, system->phase[2])};
}

/* Below the lowest fitted RSI each factor moves from its value there towards the uninsulated twin's. */
static inline Factors blended_factors(const Correlations *all, Sizes s) {
    if (!all->is_insulated) return fitted_factors(all, &all->system, s, 1);
    if (s.rsi >= all->lowest_fitted_rsi) return fitted_factors(all, &all->system, s, s.rsi);
    Factors own = fitted_factors(all, &all->system, s, all->lowest_fitted_rsi);
    Factors bare = fitted_factors(all, &all->twin, s, 1);
    double weight = exp(-all->blend_rate * s.rsi);
    return (Factors){own.above + (bare.above - own.above) * weight,
                     own.average + (bare.average - own.average) * weight,
                     own.variable + (bare.variable - own.variable) * weight,
                     own.phase + (bare.phase - own.phase) * weight};
}

/* In W/K, from that of the `solid` part: with the pony wall's U·A, and less the openings. */
static inline double with_framing(const Correlations *all, Sizes s, double solid) {
    double exposed = 2 * (s.length + s.width) * all->exposed_share;
    double rise = (all->is_slab ? 0 : s.height - s.depth) + all->pony_height;
    double kept = all->openings ? 1 - all->openings / fmax(rise * exposed, all->openings) : 1;
    double framed = all->pony_conductance * exposed;
    return all->is_slab ? solid + kept * framed : kept * (solid + framed);
}

static inline const Variable *parameter_variable(const Model *model, Parameter parameter) {
    for (const Variable *variable = model->variables; variable < model->variables + model->references; variable++)
        if (variable->name && variable->role == A_PARAMETER && variable->index == (int)parameter) return variable;
    return NULL;
}

static inline bool is_changed(const Model *model, const double parameters[], Parameter first, Parameter last) {
    for (int parameter = first; model->correlations && parameter <= (int)last; parameter++) {
        const Variable *variable = parameter_variable(model, (Parameter)parameter);
        if (variable && variable->start != parameters[parameter]) return true;
    }
    return false;
}

static inline Sizes sizes_of(const Model *model, const double p[]) {
    const Correlations *all = model->correlations;
    double height = p[HEIGHT] - all->pony_height;
    if (all->is_slab) height = is_changed(model, p, HEIGHT, HEIGHT) ? p[HEIGHT] : all->slab_height;
    return (Sizes){fmax(p[LENGTH], p[WIDTH]), fmin(p[LENGTH], p[WIDTH]), height, p[DEPTH],
                   p[RSI], p[OVERLAP], p[SOIL_CONDUCTIVITY], p[WATER_TABLE]};
}

/* What the surface's departure does to the loss below grade, as in basesimp's dynamics/two_lags.py.
 *
 * `gain` is the steady W/K, and `real` and `imaginary` the annual gain. The surface's own row tells
 * how it follows the departures: at once, and through the sheltered mode where there is one.
 * `slow` and `fast` are ω times each lag's time constant.
 */
static inline void two_lags(const Model *model, double gain, double real, double imaginary, Reshaped *made) {
    const Correlations *all = model->correlations;
    const int count = model->modes;
    const double *at_once = made->direct + SURFACE_ROW * model->inputs, slow = OMEGA / made->rates[SLOW_MODE];
    const double sign = gain < 0 ? -1 : 1;
    const double rise = sign * (real - imaginary * slow - gain), run = sign * (imaginary + real * slow);
    double fast = run > 0 ? rise / run : rise < 0 ? 0 : INFINITY;
    fast = fmin(fmax(fast, OMEGA * all->shortest_fast_lag), OMEGA * all->longest_fast_lag);
    double determinant = slow * fast * (fast - slow), real_part = real - gain;
    double weights[] = {(1 + slow * slow) * fast * (real_part - imaginary * fast) / determinant,
                        (1 + fast * fast) * slow * (imaginary * slow - real_part) / determinant};
    double rest = gain - weights[SLOW_MODE] - weights[FAST_MODE], sheltered = rest;
    made->rates[FAST_MODE] = OMEGA / fast;
    for (int mode = SLOW_MODE; mode <= FAST_MODE; mode++) {
        bool is_sheltered = count > SHELTERED_MODE;
        double share = is_sheltered ? 1 / (1 - made->rates[mode] / made->rates[SHELTERED_MODE]) : 0;
        made->weights[BELOW_GRADE_ROW * count + mode] = weights[mode];
        sheltered += weights[mode] * (1 - share);
        for (int column = model->outdoor + 1; column < model->driving; column++) {
            double *drives = made->drives + column * count;
            drives[mode] = at_once[column] + (is_sheltered ? share * drives[SHELTERED_MODE] : 0);
            made->direct[BELOW_GRADE_ROW * model->inputs + column] = rest * at_once[column];
        }
    }
    if (count > SHELTERED_MODE) made->weights[BELOW_GRADE_ROW * count + SHELTERED_MODE] = sheltered;
}

/* Fills the rows of Q_total and T_equivalent from the two losses'. `total` is G_instant. */
static inline void add_totals(double matrix[], int columns, double total) {
    for (int column = 0; column < columns; column++) {
        double sum = matrix[ABOVE_GRADE_ROW * columns + column] + matrix[BELOW_GRADE_ROW * columns + column];
        matrix[TOTAL_ROW * columns + column] = sum;
        if (total) matrix[EQUIVALENT_ROW * columns + column] = -sum / total;
    }
}

/* Equations 2 to 5, in the model's own layout. */
static inline void fill_matrices(const Model *model, Factors factors, Reshaped *made) {
    const Matrices *own = &model->matrices;
    const int count = model->modes, columns = model->inputs;
    const double real = factors.variable * cos(factors.phase), imaginary = factors.variable * sin(factors.phase);
    memset(made, 0, sizeof *made);
    memcpy(made->rates, own->rates, count * sizeof(double));
    memcpy(made->drives, own->drives, model->driving * count * sizeof(double));
    memcpy(made->weights, own->weights, CORRELATION_ROWS * count * sizeof(double));
    memcpy(made->direct, own->direct, CORRELATION_ROWS * columns * sizeof(double));
    double *above = made->direct + ABOVE_GRADE_ROW * columns, *below = made->direct + BELOW_GRADE_ROW * columns;
    above[0] = factors.above;
    above[model->outdoor] = -factors.above;
    below[0] = factors.average;
    below[model->driving + GROUND_MEAN] = -factors.average;
    below[model->driving + GROUND_COS] = -real;
    below[model->driving + GROUND_SIN] = imaginary;
    if (count > FAST_MODE) two_lags(model, -factors.average, real, imaginary, made);
    add_totals(made->direct, columns, factors.above + factors.average);
    add_totals(made->weights, count, factors.above + factors.average);
    made->direct[EQUIVALENT_ROW * columns] = 0;
    for (int entry = 0; entry < CORRELATION_ROWS * columns; entry++) {
        made->steady[entry] = made->direct[entry];
        for (int i = 0; i < count; i++)
            made->steady[entry] += made->weights[entry / columns * count + i] * made->drives[entry % columns * count + i];
    }
}

static inline Matrices matrices_in(const Reshaped *made) {
    return (Matrices){made->rates, made->drives, made->weights, made->direct, made->steady};
}

/* The model's matrices for these parameters. Returns what is wrong, or NULL. */
static inline const char *reshaped_matrices(const Model *model, const double parameters[], Reshaped *made) {
    const Correlations *all = model->correlations;
    Sizes s = sizes_of(model, parameters);
    if (all->is_described && !is_changed(model, parameters, RSI, OVERLAP))
        return "the case describes its construction, whose size and soil only the python runtime can "
               "change; export with --runtime python, or name a system in the case";
    if (!all->is_slab && s.height < s.depth - 1e-9)
        return "height, without any pony wall, is less than depth; the wall must reach grade";
    if (s.depth >= s.table) return "the floor is at or below the water table; water_table must exceed depth";
    if (!all->is_slab) s.height = fmax(s.height, s.depth);

    Factors whole = blended_factors(all, s);
    double share = all->exposed_share, below = share * whole.average, swing = share * whole.variable;
    if (!is_finite(whole.above + whole.average + whole.variable + whole.phase))
        return "the correlations have no answer this far outside their range; use --engine 2d";
    if (share * whole.above < 0 || below < 0 || swing < 0)
        return "the correlations give a negative shape factor this far outside their range; use --engine 2d";

    fill_matrices(model, (Factors){with_framing(all, s, share * whole.above), below, swing, whole.phase}, made);
    return NULL;
}

/* Makes the instance follow its geometry parameters. */
static inline bool reshape(Foundation *self) {
    const Model *model = &self->model;
    bool is_reshaped = is_changed(model, self->state->parameters, LENGTH, WATER_TABLE);
    const char *fault = is_reshaped ? reshaped_matrices(model, self->state->parameters, &self->reshaped) : NULL;
    if (fault) return foundation_fail(self, "%s", fault);
    self->matrices = is_reshaped ? matrices_in(&self->reshaped) : model->matrices;
    return true;
}

/* Export has warned of the case's own geometry, so this is for what the host has made of it. */
static inline void warn_of_ranges(Foundation *self) {
    const Model *model = &self->model;
    const char *beyond = "beyond the fitted range";
    if (self->matrices.direct != self->reshaped.direct) return;
    Sizes s = sizes_of(model, self->state->parameters);
    const double values[] = {s.length, s.width, s.height, s.depth, s.rsi, s.overlap, s.soil, s.table};
    for (size_t i = 0; i < COUNT(values); i++) {
        const Variable *variable = parameter_variable(model, (Parameter)(LENGTH + i));
        const double *range = model->correlations->fitted_ranges[i];
        if (variable && !(range[0] - 1e-9 <= values[i] && values[i] <= range[1] + 1e-9))
            report(self, A_WARNING, "%s, %s %.4g is outside %g to %g; use --engine 2d", beyond, variable->name,
                   values[i], range[0], range[1]);
    }
    if (!model->correlations->is_slab && s.height - s.depth < model->correlations->least_above_grade - 1e-9)
        report(self, A_WARNING, "%s, the height above grade is under %g m; use --engine 2d", beyond,
               model->correlations->least_above_grade);
}
