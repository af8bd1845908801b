/* The model, and the one reader of its file. basesimp's fmu/native/model_file.py writes it.
 *
 * A file is a header, then numbers as doubles, and then the variables' names. Nothing in it is
 * trusted: a count or an index is checked before it is used, even where the checksum is right.
 */
#define HOUR 3600.0
#define DAY (24 * HOUR)
#define DAYS 365
#define HOURS (24 * DAYS)
#define YEAR (HOURS * HOUR)
#define OMEGA (2 * 3.14159265358979323846 / YEAR)

#define FILE_VERSION 2
#define LARGEST_FILE 2000000000
#define LARGEST_COUNT 10000000
/* Model Exchange numbers its states and their derivatives from these. */
#define FIRST_STATE 100000
#define FIRST_DERIVATIVE 200000

typedef enum {
    CALENDAR_OFFSET, HISTORY_OFFSET, MEAN, AMPLITUDE, PHASE, BUILDING_AGE, FOLLOWS_AIR,
    LENGTH, WIDTH, HEIGHT, DEPTH, RSI, OVERLAP, SOIL_CONDUCTIVITY, WATER_TABLE, PARAMETERS
} Parameter;

/* `index` is a column of the inputs, a Parameter, a row of the outputs or an energy, by the role. */
typedef enum { AN_INPUT, A_PARAMETER, A_CONSTANT, AN_OUTPUT, AN_ENERGY, THE_AIR, THE_TIME } Role;
typedef struct {
    const char *name;
    Role role;
    int index;
    double start, lowest, highest;
} Variable;

/* One BASESIMP system: the terms of equations 16 to 19, and those of its corner factors.
 *
 * The corners have a row for a short overlap, for a long one that lies mostly outside and for any
 * other, each with an average and a variable factor. Their RSI is taken `corner_rsi` times.
 */
typedef struct {
    double above[10], average[17], variable[8], phase[3], corners[3][2][19], corner_rsi;
} System;

/* What the correlations need beside the parameters. Each flag is 0 or 1. */
typedef struct {
    double is_slab, is_insulated, is_described;
    double exposed_share, pony_height, pony_conductance, openings;
    double slab_height, lowest_fitted_rsi, blend_rate, least_above_grade;
    double shortest_fast_lag, longest_fast_lag;
    double corner_rsi_cap, corner_width_cap, corner_depth_cap;
    double fitted_ranges[PARAMETERS - LENGTH][2];
    System system, twin;
} Correlations;

/* The rows of a model that has correlations, and its modes where the host drives its ground. */
enum { ABOVE_GRADE_ROW, BELOW_GRADE_ROW, TOTAL_ROW, EQUIVALENT_ROW, SURFACE_ROW, CORRELATION_ROWS };
enum { SLOW_MODE, FAST_MODE, SHELTERED_MODE, CORRELATION_MODES };

/* The inputs after those that drive modes, and the number of each kind of departure's inputs. */
enum { GROUND_MEAN, GROUND_COS, GROUND_SIN, AIR_MEAN, WAVES };
enum { NO_DEPARTURE, OF_THE_SURFACE, OF_THE_AIR };

/* dx/dt = rates·(drives·u − x) and y = weights·x + direct·u. `drives` has a row for each driving
 * input, and `steady` is y for each u once the modes have settled.
 */
typedef struct {
    const double *rates, *drives, *weights, *direct, *steady;
} Matrices;

typedef struct {
    char magic[8];
    uint64_t version, size, checksum;
    char guid[40];
} Header;

/* The inputs are the host's, the sun's if there is one, outdoor air, the departures and the waves.
 * Those before the waves drive the modes. Matrices have a row after a row.
 */
typedef struct {
    Header *file;
    int modes, host_inputs, outdoor, departures, driving, inputs, outputs, energies, states;
    bool host_sets_outdoor, has_cosimulation, has_exchange, surface_is_sine, ground_is_stated, has_age;
    Matrices matrices;
    /* The settled states on 1 January, and what 1 K more indoors adds to them. */
    const double *start, *history_gains;
    /* For each state on undisturbed ground: its factors of the ground's three waves, and then of 1,
     * cos(ωt) and sin(ωt).
     */
    const double *undisturbed;
    /* A year of hour ends for the sun and for the air. */
    const double *weather;
    /* The typical sines of the air and of its part above 0 °C, as factors of 1, cos(ωt) and sin(ωt). */
    const double *usual;
    /* For each midnight: the pulse of the air's departure, in K·s, that starts the surface's lag. */
    const double *held_back;
    /* For each energy: the row of the output that it integrates. */
    const double *energy_rows;
    /* Each of the host's inputs has one value in `schedules`, or a year of them. */
    const double *schedule_lengths, *schedules;
    const Correlations *correlations;
    /* By value reference. One that is not in use has no name. */
    Variable *variables;
    unsigned references;
} Model;

static inline bool is_finite(double value) { return fabs(value) <= DBL_MAX; }

/* CRC-32, as in zip files. */
static inline uint32_t checksum_of(const void *bytes, size_t size) {
    uint32_t table[256], sum = 0xFFFFFFFF;
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++) table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xEDB88320 : 0);
    }
    for (size_t i = 0; i < size; i++) sum = sum >> 8 ^ table[(sum ^ ((const unsigned char *)bytes)[i]) & 0xFF];
    return ~sum;
}

/* After its first fault a reader gives nothing but NULL and the lowest values. */
typedef struct {
    const double *next;
    size_t left;
    bool is_sound;
} Reader;

static inline const double *read_numbers(Reader *reader, int rows, int columns) {
    const double *numbers = reader->next;
    if ((uint64_t)rows * columns > reader->left) reader->is_sound = false;
    size_t count = reader->is_sound ? (size_t)rows * columns : 0;
    for (size_t i = 0; i < count; i++)
        if (!is_finite(numbers[i])) reader->is_sound = false;
    reader->next += count;
    reader->left -= count;
    return reader->is_sound ? numbers : NULL;
}

static inline int read_whole(Reader *reader, int lowest, int highest) {
    const double *number = read_numbers(reader, 1, 1);
    if (number && lowest <= *number && *number <= highest && *number == (int)*number) return (int)*number;
    reader->is_sound = false;
    return lowest;
}

static inline const double *read_wholes(Reader *reader, int count, int lowest, int highest) {
    const double *numbers = reader->next;
    for (int i = 0; i < count && reader->is_sound; i++) read_whole(reader, lowest, highest);
    return numbers;
}

static inline void read_sizes(Reader *reader, Model *model) {
    model->modes = read_whole(reader, 0, LARGEST_COUNT);
    model->host_inputs = read_whole(reader, 1, FIRST_STATE);
    model->outdoor = model->host_inputs + read_whole(reader, 0, 1);
    model->departures = read_whole(reader, NO_DEPARTURE, OF_THE_AIR);
    model->outputs = read_whole(reader, 1, FIRST_STATE);
    model->energies = read_whole(reader, 1, FIRST_STATE);
    model->host_sets_outdoor = read_whole(reader, 0, 1);
    model->has_cosimulation = read_whole(reader, 0, 1);
    model->has_exchange = read_whole(reader, 0, 1);
    model->surface_is_sine = read_whole(reader, 0, 1);
    model->ground_is_stated = read_whole(reader, 0, 1);
    model->has_age = read_whole(reader, 0, 1);
    model->driving = model->outdoor + 1 + model->departures;
    model->inputs = model->driving + WAVES;
    model->states = model->modes + model->energies;
}

static inline void read_matrices(Reader *reader, Model *model) {
    Matrices *matrices = &model->matrices;
    matrices->rates = read_numbers(reader, 1, model->modes);
    for (int i = 0; reader->is_sound && i < model->modes; i++) reader->is_sound = matrices->rates[i] > 0;
    matrices->drives = read_numbers(reader, model->driving, model->modes);
    matrices->weights = read_numbers(reader, model->outputs, model->modes);
    matrices->direct = read_numbers(reader, model->outputs, model->inputs);
    matrices->steady = read_numbers(reader, model->outputs, model->inputs);
    model->start = read_numbers(reader, 1, model->modes);
    model->history_gains = read_numbers(reader, 1, model->modes);
    if (model->has_age) model->undisturbed = read_numbers(reader, model->modes, 6);
    model->energy_rows = read_wholes(reader, model->energies, 0, model->outputs - 1);
}

static inline void read_years(Reader *reader, Model *model) {
    int scheduled = 0;
    model->schedule_lengths = read_wholes(reader, model->host_inputs, 1, HOURS);
    for (int column = 0; reader->is_sound && column < model->host_inputs; column++)
        scheduled += (int)model->schedule_lengths[column];
    model->schedules = read_numbers(reader, 1, scheduled);
    model->weather = read_numbers(reader, model->outdoor + 1 - model->host_inputs, HOURS);
    model->usual = read_numbers(reader, OF_THE_AIR, 3);
    model->held_back = read_numbers(reader, 1, DAYS);
}

static inline void read_correlations(Reader *reader, Model *model) {
    if (!read_whole(reader, 0, 1)) return;
    model->correlations = (const Correlations *)read_numbers(reader, 1, sizeof(Correlations) / sizeof(double));
    if (model->modes > CORRELATION_MODES || model->outdoor != 1 || model->outputs != CORRELATION_ROWS)
        reader->is_sound = false;
}

static inline void read_variables(Reader *reader, Model *model) {
    const int indices[] = {model->inputs + 1, model->correlations ? PARAMETERS : LENGTH, 1, model->outputs,
                           model->energies, 1, 1};
    const char *end = (const char *)model->file + model->file->size;
    int count = read_whole(reader, 1, FIRST_STATE);
    model->references = read_whole(reader, 1, FIRST_STATE);
    if (!reader->is_sound || !(model->variables = calloc(model->references, sizeof(Variable)))) return;
    for (int i = 0; i < count && reader->is_sound; i++) {
        Variable *variable = &model->variables[read_whole(reader, 0, model->references - 1)];
        variable->role = (Role)read_whole(reader, AN_INPUT, THE_TIME);
        variable->index = read_whole(reader, 0, indices[variable->role] - 1);
        /* A name is given by how many bytes before the file's end it starts. The file ends in 0. */
        variable->name = end - read_whole(reader, 1, (int)(reader->left * sizeof(double)));
        const double *values = read_numbers(reader, 1, 3);
        if (values) variable->start = values[0], variable->lowest = values[1], variable->highest = values[2];
    }
    if (end[-1]) reader->is_sound = false;
}

/* Takes over `file`, which is from malloc. Returns what is wrong with it, or NULL. */
static inline const char *read_model(Model *model, void *file, size_t size, const char *guid) {
    const Header *header = model->file = file;
    const size_t summed = offsetof(Header, guid);
    if (size < sizeof *header) return "is cut short";
    if (memcmp(header->magic, "basesimp", sizeof header->magic) != 0) return "is not one of basesimp's";
    if (header->version != FILE_VERSION) return "is from another release of basesimp";
    if (header->size != size || size > LARGEST_FILE) return size < header->size ? "is cut short" : "is too long";
    if (header->checksum != checksum_of((const char *)file + summed, size - summed)) return "is damaged";
    if (header->guid[sizeof header->guid - 1]) return "is damaged";
    if (!guid || strcmp(guid, header->guid) != 0) return "has another GUID than the host gave, so one of them is not this FMU's";

    Reader reader = {(const double *)(header + 1), (size - sizeof *header) / sizeof(double), true};
    read_sizes(&reader, model);
    read_matrices(&reader, model);
    read_years(&reader, model);
    read_correlations(&reader, model);
    read_variables(&reader, model);
    if (!reader.is_sound) return "has a size or a number that cannot be right";
    return model->variables ? NULL : "does not fit in memory";
}

static inline void free_model(Model *model) {
    free(model->file);
    free(model->variables);
}
