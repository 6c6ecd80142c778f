/* libxml2 with this project's errors and memory. Nothing is fetched and no entity is expanded. */
#ifndef EVC_IO_XML_H
#define EVC_IO_XML_H

#include "base/input.h"

#include <libxml/tree.h>
#include <libxml/xmlwriter.h>

/* The root element, alive as long as the scratch memory; NULL and an error if not well formed. */
xmlNode *evc_xml_parse(evc_ctx *ctx, const evc_source *source);
/* Refuses a version after `latest`, then checks the document against evenclock.xsd. */
bool evc_xml_validate(evc_ctx *ctx, const char *path, xmlNode *root, int latest);

const char *evc_xml_name(const xmlNode *element);
int evc_xml_line(const xmlNode *element);
bool evc_xml_is(const xmlNode *node, const char *name);
/* The first element of that name among `node` and its later siblings. */
xmlNode *evc_xml_find(xmlNode *node, const char *name);
#define EVC_EACH_CHILD(parent, name, child)                                                        \
    for (xmlNode * (child) = evc_xml_find((parent)->children, name); child;                        \
         (child) = evc_xml_find((child)->next, name))
/* NULL if absent. */
const char *evc_xml_attribute(evc_arena *arena, const xmlNode *element, const char *name);
const char *evc_xml_content(evc_arena *arena, const xmlNode *element);

/* Builds a document in memory. Only memory can run out, so the calls return nothing. */
typedef struct {
    evc_ctx *ctx;
    xmlBuffer *buffer;
    xmlTextWriter *writer;
} evc_xml_writer;

evc_xml_writer evc_xml_begin(evc_ctx *ctx, const char *root);
void evc_xml_open(const evc_xml_writer *out, const char *element);
void evc_xml_close(const evc_xml_writer *out);
/* A NULL, NAN or false value writes no attribute. */
void evc_xml_string(const evc_xml_writer *out, const char *name, const char *value);
void evc_xml_number(const evc_xml_writer *out, const char *name, double value);
void evc_xml_flag(const evc_xml_writer *out, const char *name, bool value);
void evc_xml_text(const evc_xml_writer *out, const char *text);

typedef enum { EVC_XML_OWN, EVC_XML_FOREIGN } evc_xml_format;

/* A file of our own is checked first, so that one which cannot be read never replaces a good one.
 */
bool evc_xml_save(const evc_xml_writer *out, const char *path, evc_xml_format format);

#endif
