/* The folder that does the work of input/unwrap.h. Containers nest, so its files call one another:
 * layers.c tells a layer's format and opens compression, archives.c goes through members, and
 * documents.c through the parts of documents, and texts.c delivers what is left. All of it runs on
 * the thread that called unwrap. */
#pragma once

#include "input/archive/member_filter.h"
#include "input/archive/unpacker.h"

/* One call of unwrap. */
struct job {
    const struct unwrap_options *options;
    const struct text_visitor *visitor;
    struct source *file;
    struct buffer name; /* of the text or archive being visited */
    bool abandoned;
    struct memory_account memory;
    struct unpack_limit unpack_limit;
    struct quota quotas[UNWRAP_DEEPEST_NESTING];
    struct quota document_quota; /* for the text of all its documents */
};

/* Where a source lies in its file. */
struct place {
    unsigned depth; /* containers around it */
    bool is_member;
    enum wanted wanted;
    bool follows_archive; /* in the same source */
    struct codings codings;
};

__attribute__((format(printf, 3, 4))) void job_complain(struct job *job, enum severity severity,
                                                        const char *format, ...);

/* Reports the fault at the root of this one, unless that has been done. */
void job_report(struct job *job, struct fault *fault);

/* Reports the source's fault and frees it. Damage past the point where reading stopped is not
 * reported: whether it had been met would depend on how far a thread had run ahead. */
void job_finish(struct job *job, struct source *source);

/* Steps into a container, unless that is one too many. */
bool job_descend(struct job *job, struct place *place);

struct quota *job_quota(struct job *job, struct place place);

/* Charges what the source gives to --max-expansion, and returns it. */
struct source *job_meter(struct job *job, struct source *source, struct place place);

/* Only the outermost layer runs ahead, so no other thread touches a layer that holds members.
 * Returns NULL for any other, and when there is one thread. */
struct thread_pool *job_pool_for(const struct job *job, const struct source *source);

typedef void layer_visitor(struct job *job, struct source *source, struct place place);

/* Visits all the texts in a source of any format. */
layer_visitor visit;

/* Visits the file's own bytes, or those that --pre gives for it. */
void visit_content(struct job *job, const struct open_file *file, struct source *content,
                   struct place place);

/* Under --documents. Returns false, and has consumed nothing, if the source is surely none. One
 * that had to be read to tell goes to `otherwise`. */
bool visit_if_document(struct job *job, struct source *source, struct place place,
                       layer_visitor *otherwise);
bool may_start_document(struct bytes head);

/* Without that option, for one that is searched as XML or as raw bytes. */
void note_unread_document(const struct job *job, struct place place);

bool is_preprocessed(const struct open_file *file, const struct unwrap_options *options);
void visit_preprocessed(struct job *job, const struct open_file *file, struct place place);

/* Returns whether anything but padding follows the archive. The source then stands there. */
bool visit_streamed_archive(struct job *job, struct source *source, enum format format,
                            struct place place);

/* Any other archive, or FORMAT_CARRIER; and whatever follows it. */
void visit_by_seeking(struct job *job, struct source *source, enum format format,
                      struct place place);

/* The archive in a seekable carrier whose prefix has been visited, and whatever follows it. */
void visit_carried(struct job *job, struct source *carrier, struct place place);

/* Decodes the source as text and delivers it. Returns whether it was transcoded. */
bool visit_text(struct job *job, struct source *source, struct place place);

/* Delivers the bytes as they are. */
void visit_raw(struct job *job, struct source *source, struct place place);
