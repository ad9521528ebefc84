/*
 * The exports of the library on x86-64 Linux. Each passes its call on to one of two images of the same C# code: v3 for
 * processors with AVX2, and v2 for older ones. The other image never starts. The script "build" makes both.
 */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <xmmintrin.h>

#include "viscount.h"

/* Round to nearest, keep subnormal numbers, and trap on nothing. The exact predicates rely on all three. */
#define STANDARD_MODE 0x1f80u
#define MODE_BITS 0xffc0u

int32_t v2_viscount_abi(void), v3_viscount_abi(void);
const char *v2_viscount_error(void), *v3_viscount_error(void);

static pthread_once_t once = PTHREAD_ONCE_INIT;
static bool has_v3;

/* Why no call can be made in this process, if none can. */
static viscount_status refusal;
static const char *reason;

/* A child has none of the runtime's threads, and would wait for them for ever. */
static void refuse_after_fork(void)
{
    refusal = VISCOUNT_FORKED;
    reason = "Viscount cannot run in a process that was forked after using it; start a new process instead.";
}

static void start(void)
{
    __builtin_cpu_init();
    has_v3 = __builtin_cpu_supports("x86-64-v3");
    if (!__builtin_cpu_supports("x86-64-v2")) {
        refusal = VISCOUNT_UNSUPPORTED;
        reason = "Viscount needs a processor with SSE4.2.";
        return;
    }

    pthread_atfork(NULL, NULL, refuse_after_fork);

    /* The first call starts the runtime, which has SIGPIPE ignored. That is for the host to decide. */
    struct sigaction hosts;
    sigaction(SIGPIPE, NULL, &hosts);
    (has_v3 ? v3_viscount_abi : v2_viscount_abi)();
    sigaction(SIGPIPE, &hosts, NULL);
}

/* Engines often flush subnormal numbers to zero. Returns the caller's mode, for leave(). */
static inline unsigned enter(void)
{
    unsigned mode = _mm_getcsr();
    if ((mode & MODE_BITS) != STANDARD_MODE) _mm_setcsr(STANDARD_MODE);
    if (!refusal) pthread_once(&once, start);
    return mode;
}

static inline void leave(unsigned mode)
{
    if ((mode & MODE_BITS) != STANDARD_MODE) _mm_setcsr(mode);
}

#define FORWARD(name, parameters, arguments)                                                   \
    viscount_status v2_##name parameters, v3_##name parameters;                                \
    viscount_status name parameters                                                            \
    {                                                                                          \
        unsigned mode = enter();                                                               \
        viscount_status status = refusal ? refusal : (has_v3 ? v3_##name : v2_##name) arguments; \
        leave(mode);                                                                           \
        return status;                                                                         \
    }
#include "functions.h"

/* Starts nothing, so a process that has only checked the version can still fork. */
int32_t viscount_abi(void) { return VISCOUNT_ABI; }

const char *viscount_error(void)
{
    leave(enter());
    return refusal ? reason : (has_v3 ? v3_viscount_error : v2_viscount_error)();
}
