#include "input/visit/visit.h"

#include <stdarg.h>
#include <stdio.h>

void job_complain(struct job *job, enum severity severity, const char *format, ...) {
    char cause[FAULT_CAUSE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    job->visitor->problem(job->visitor->context, severity, buffer_text(&job->name), cause);
}

void job_report(struct job *job, struct fault *fault) {
    const struct fault *root = fault_claim(fault);
    if (root) {
        job_complain(job, root->severity, "%s", root->cause);
        job->abandoned |= root->ends_file;
    }
}

void job_finish(struct job *job, struct source *source) {
    if (source->ended) {
        job_report(job, &source->fault);
    }
    source_free(source);
}

bool job_descend(struct job *job, struct place *place) {
    const unsigned limit = (unsigned)min_size(job->options->max_nesting, UNWRAP_DEEPEST_NESTING);
    if (place->depth >= limit) {
        job_complain(job, SEVERITY_ERROR, "containers nested more than %u deep%s", limit,
                     limit < UNWRAP_DEEPEST_NESTING ? "; raise --max-nesting to search them" : "");
        return false;
    }
    place->depth++;
    return true;
}

struct quota *job_quota(struct job *job, struct place place) {
    job->quotas[place.depth - 1].unpack_limit = &job->unpack_limit;
    return &job->quotas[place.depth - 1];
}

struct source *job_meter(struct job *job, struct source *source, struct place place) {
    source->quota = job_quota(job, place);
    return source;
}

struct thread_pool *job_pool_for(const struct job *job, const struct source *source) {
    struct thread_pool *pool = job->options->pool;
    return source == job->file && thread_pool_size(pool) > 1 ? pool : NULL;
}
