// The core's parse faults as PostgreSQL errors.
#pragma once

#include "core/parse.h"
#include "pg/glue.h"

namespace uuidx::pg {

Charset database_charset();

/// A sentence that gives the cause and the place.
const char* describe_fault(std::string_view input, const Parsed& parsed);

/// Raises 22P02, or saves it and returns if `context` takes soft errors. `target` names what the
/// text should have been.
void report_parse_fault(std::string_view input, const Parsed& parsed, const char* target,
                        Node* context, const char* hint = nullptr);

}  // namespace uuidx::pg
