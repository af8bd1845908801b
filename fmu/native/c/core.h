/* Runs one linear model exactly. The FMI layers are thin wrappers around these parts.
 *
 * Everything here is static, so several FMUs can be linked into one program. Every function that
 * returns bool has logged a message when it returns false, and has then left the instance as it was.
 */
#include "platform.h"

#include <float.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>

#include "model_file.h"
#include "instance.h"

/* The binaries serve every model, and read it from the FMU. The FMU's sources have it in them. */
#ifdef MODEL_IN_RESOURCES
#include "resources.h"
#else
#include "model.h"
#endif

#include "correlations.h"
#include "equations.h"
#include "departures.h"
#include "start.h"
#include "outputs.h"
#include "variables.h"
#include "life_cycle.h"
#include "exchange.h"
#include "derivatives.h"
#include "saved_states.h"
