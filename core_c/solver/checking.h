/* The hooks of the checking build, which tests compile with -DIQC_CHECKING. In any other build
 * they are nothing. checking.c follows a planted group, and contracts.c watches the arrays. */
#ifndef IQC_CHECKING_H
#define IQC_CHECKING_H

#include "worker.h"

#ifndef IQC_CHECKING

#define CHECKED(call) ((void)0)
#define CHECKED_IF(call) false

#else

#define CHECKED(call) call
#define CHECKED_IF(call) call

typedef struct {
    const int32_t *nodes;
    int32_t count;
    /* Whether to search only the root and the branches that hold the group, and to refuse every
     * find on the way. That reaches any size, but proves no bound. For `fast` and k-plexes. */
    bool walks;
    bool poisons; /* Whether to fill scratch arrays with rubbish between their uses. */
} Plant;

/* What the group has been through. */
typedef struct {
    int64_t branches;
    int64_t fired[IQC_RULES]; /* Narrowed a branch that held it, at a target of just its size. */
    int widest;               /* The most nodes of a block that held it. */
} Journey;

/* Call these around iqc_solve or iqc_solve_plex. The state is global, so the options are set to
 * one thread, which changes no job. */
void iqc_plant(const Solver *s, iqc_options *options, Plant plant);
Journey iqc_uproot(const Solver *s, iqc_status status);

/* Prints the fault and aborts. It calls an iqc_rule "rule #" and its number. */
_Noreturn void iqc_fault(const char *format, ...);

bool iqc_check_refuses_finds(void);
bool iqc_check_skips_root(Worker *worker, int32_t root);
void iqc_check_root(Worker *worker, int32_t root, const Task *task);
void iqc_check_branch(Worker *worker, Level *level);
void iqc_check_before_rule(const Branch *b, iqc_rule rule);
void iqc_check_after_rule(const Branch *b, iqc_rule rule, Verdict verdict);
void iqc_check_narrowed(const Worker *worker, const Level *level, bool open);
/* `h` is the lower triangle of a matrix on these ranks. See rule_semidefinite.c. */
void iqc_check_form(const Solver *s, const int32_t *ranks, int n, const int64_t *h, int t, int d);
void iqc_check_step(const Solver *s, const iqc_step *step);

/* contracts.c. A fault is reported `when` this rule ran, as in "before". */
void iqc_check_counts(const Branch *b, const char *when, iqc_rule rule);
void iqc_check_zeros(const Worker *worker);
void iqc_poison_layer(const Branch *b);
void iqc_poison_worker(Worker *worker);

#endif
#endif
