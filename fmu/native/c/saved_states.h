/* Saving and restoring an instance, with a check on whatever the host hands back. */

static inline uint64_t state_checksum(const Foundation *self, const State *state) {
    return checksum_of((const char *)state + offsetof(State, phase), self->state_size - offsetof(State, phase));
}

static inline bool is_ours(Foundation *self, const State *state) {
    if (!self) return false;
    if (!state) return foundation_fail(self, "the saved state is NULL");
    if (strncmp(state->guid, self->state->guid, sizeof state->guid) != 0)
        return foundation_fail(self, "the saved state comes from another FMU");
    if (state->checksum != state_checksum(self, state) || state->phase < 0 || state->phase > TERMINATED)
        return foundation_fail(self, "the saved state is damaged");
    if (state->is_exchange != self->state->is_exchange)
        return foundation_fail(self, "the saved state comes from the other interface");
    return true;
}

static inline bool foundation_save(Foundation *self, void **state) {
    if (!self) return false;
    if (!state) return foundation_fail(self, "the place for the state is NULL");
    if (*state && !is_ours(self, *state)) return false;
    if (!*state && !(*state = malloc(self->state_size))) return foundation_fail(self, "out of memory");
    self->state->checksum = state_checksum(self, self->state);
    memcpy(*state, self->state, self->state_size);
    return true;
}

static inline bool foundation_restore(Foundation *self, const void *state) {
    if (!is_ours(self, state)) return false;
    memcpy(self->state, state, self->state_size);
    self->climate_known = false;
    return !self->state->started || configure(self);
}

static inline bool foundation_free_state(Foundation *self, void **state) {
    if (state) {
        free(*state);
        *state = NULL;
    }
    return self != NULL;
}

static inline bool foundation_state_size(Foundation *self, const void *state, size_t *size) {
    if (!is_ours(self, state)) return false;
    if (!size) return foundation_fail(self, "the place for the size is NULL");
    *size = self->state_size;
    return true;
}

static inline bool foundation_serialise(Foundation *self, const void *state, void *bytes, size_t size) {
    if (!is_ours(self, state)) return false;
    if (!bytes || size < self->state_size)
        return foundation_fail(self, "a saved state needs %u bytes", (unsigned)self->state_size);
    memcpy(bytes, state, self->state_size);
    return true;
}

static inline bool foundation_deserialise(Foundation *self, const void *bytes, size_t size, void **state) {
    if (!self) return false;
    if (!state) return foundation_fail(self, "the place for the state is NULL");
    if (!bytes || size != self->state_size)
        return foundation_fail(self, "the saved state is cut short or comes from another FMU");
    void *copy = malloc(size);
    if (!copy) return foundation_fail(self, "out of memory");
    if (!is_ours(self, memcpy(copy, bytes, size))) {
        free(copy);
        return false;
    }
    *state = copy;
    return true;
}
