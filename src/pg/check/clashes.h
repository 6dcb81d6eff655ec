// The user's functions and casts that stop working as they did, once ours stand beside them.
//
// Each role has a search_path of its own, so any two schemas are taken to be on one.
#pragma once

#include "pg/check/finding.h"

namespace uuidx::pg {

/// It remembers which names are ours, since thousands of schemas can each have a function of a
/// name.
class FunctionClashCheck {
 public:
  std::optional<Problem> problem_of(Oid function);

 private:
  bool is_our_name(const char* text);

  HashMap<NameData, bool> is_our_name_;
};

std::optional<Problem> cast_clash(Oid cast);

}  // namespace uuidx::pg
