#include "pg/planner/match.h"

#include "pg/util/own_functions.h"

extern "C" {
#include <catalog/pg_collation.h>
#include <optimizer/clauses.h>
}

namespace uuidx::pg {
namespace {

struct TimeFunction {
  VersionSet timed;
  bool reads_fraction = false;  // of a v7's millisecond
};

struct OwnTimeFunction {
  Own name;
  TimeFunction function;
};

constexpr std::array<OwnTimeFunction, 6> kTimeFunctions{{
    {Own::v7_timestamp, {{7}}},
    {Own::timestamp, {{1, 6, 7}}},
    {Own::v6_timestamp, {{6}}},
    {Own::ulid_timestamp, {VersionSet::all()}},
    {Own::timestamp_micros, {{1, 6, 7}, true}},
    {Own::extract_timestamp, {{1, 7}}},
}};
constexpr TimeFunction kBuiltIn{kBuiltInExtractReadsV7 ? VersionSet{1, 7} : VersionSet{1}};

const TimeFunction* find_time_function(Oid function) {
  if (function == kBuiltInExtractTimestamp) return &kBuiltIn;
  if (function < FirstNormalObjectId) return nullptr;
  for (const OwnTimeFunction& own : kTimeFunctions) {
    if (function == own_function(own.name)) return &own.function;
  }
  return nullptr;
}

enum class ZoneFrom : std::uint8_t { nowhere, session, name };

// A built-in function of a time. Its other arguments follow the step's name, the zone last.
struct CalendarFunction {
  Oid function;
  int time_argument;
  const char* step;
  ZoneFrom zone = ZoneFrom::nowhere;
};

constexpr std::array<CalendarFunction, 11> kCalendarFunctions{{
    {F_TIMEZONE_TEXT_TIMESTAMPTZ, 1, kAtZoneStep, ZoneFrom::name},
    {F_TIMEZONE_INTERVAL_TIMESTAMPTZ, 1, kAtZoneStep},
    {kBuiltInAtLocal, 0, kToLocalStep, ZoneFrom::session},
    {F_TIMESTAMP_TIMESTAMPTZ, 0, kToLocalStep, ZoneFrom::session},
    {F_TIMESTAMPTZ_TIMESTAMP, 0, kFromLocalStep, ZoneFrom::session},
    {F_TIMESTAMPTZ_DATE, 0, kFromLocalStep, ZoneFrom::session},
    {F_DATE_TIMESTAMPTZ, 0, kToDateStep, ZoneFrom::session},
    {F_DATE_TIMESTAMP, 0, kDateStep},
    {F_DATE_TRUNC_TEXT_TIMESTAMP, 1, kTruncateStep},
    {F_DATE_TRUNC_TEXT_TIMESTAMPTZ, 1, kTruncateLocallyStep, ZoneFrom::session},
    {F_DATE_TRUNC_TEXT_TIMESTAMPTZ_TEXT, 1, kTruncateInZoneStep, ZoneFrom::name},
}};

// The argument whose value a call leaves as it is, if it has no more digits than `digits`.
Node* unchanged_argument(const FuncExpr& call, int& digits) {
  if (call.funcid == F_TIMESTAMP_DATE) return as_node(linitial(call.args));
  if (call.funcid != F_TIMESTAMPTZ_TIMESTAMPTZ_INT4 && call.funcid != F_TIMESTAMP_TIMESTAMP_INT4) {
    return nullptr;
  }
  Node* precision = as_node(lsecond(call.args));
  if (!IsA(precision, Const) || castNode(Const, precision)->constisnull) return nullptr;
  digits = std::min(digits, DatumGetInt32(castNode(Const, precision)->constvalue));
  return as_node(linitial(call.args));
}

Node* strip_casts(Node* expression) {
  for (;;) {
    expression = strip_relabels(expression);
    if (IsA(expression, CoerceToDomain)) {
      expression = as_node(castNode(CoerceToDomain, expression)->arg);
    } else if (IsA(expression, NamedArgExpr)) {
      expression = as_node(castNode(NamedArgExpr, expression)->arg);
    } else {
      return expression;
    }
  }
}

Var* as_column(const QueryTable& table, Node* expression) {
  if (!IsA(expression, Var)) return nullptr;
  Var* column = castNode(Var, expression);
  const bool ours =
      column->varno == table.number && column->varlevelsup == 0 && column->varattno > 0;
  return ours ? column : nullptr;
}

bool may_be_time_type(Oid type) {
  return type == TIMESTAMPTZOID || type == TIMESTAMPOID || type == DATEOID ||
         type >= FirstNormalObjectId;
}

// An expression taken apart, before any evidence is read.
struct Parts {
  Var* key = nullptr;
  const TimeFunction* function = nullptr;
  List* calendar = NIL;
  int digits = MAX_TIMESTAMP_PRECISION;
  AttrNumber stored_in = 0;
  bool reads_settings = false;
  bool stored_reads_settings = false;
};

bool is_place(Node* zone) {
  return IsA(zone, Const) && !castNode(Const, zone)->constisnull &&
         names_a_place(TextDatumGetCString(castNode(Const, zone)->constvalue));
}

// The time inside a calendar function, whose step is noted; otherwise null.
Node* step_inside(const QueryTable& table, const FuncExpr& call, Parts& parts) {
  const auto* known = std::find_if(
      kCalendarFunctions.begin(), kCalendarFunctions.end(),
      [&call](const CalendarFunction& entry) { return entry.function == call.funcid; });
  if (known == kCalendarFunctions.end()) return nullptr;
  Node* time = as_node(list_nth(call.args, known->time_argument));
  if (!may_be_key_time(table, time)) return nullptr;

  // When a stored value was computed, the name may have stood for other rules than it does now.
  if (known->zone == ZoneFrom::name && parts.stored_in != 0) return nullptr;

  parts.calendar = lappend(parts.calendar, make_text(known->step));
  for (Node* argument : Elements<Node>(call.args)) {
    if (argument == time) continue;
    if (!is_fixed_for_scan(table, argument)) return nullptr;
    parts.calendar = lappend(parts.calendar, argument);
  }
  if (known->zone == ZoneFrom::session ||
      (known->zone == ZoneFrom::name && !is_place(as_node(llast(parts.calendar))))) {
    parts.reads_settings = true;
    parts.stored_reads_settings = parts.stored_reads_settings || parts.stored_in != 0;
  }
  return time;
}

std::optional<Parts> take_apart(const QueryTable& table, Node* expression) {
  Parts parts;
  while (expression != nullptr) {
    expression = strip_casts(expression);
    if (const Var* column = as_column(table, expression);
        column != nullptr && parts.stored_in == 0) {
      parts.stored_in = column->varattno;
      expression = generation_of(table, *column);
      continue;
    }
    if (!IsA(expression, FuncExpr)) break;

    const FuncExpr& call = *castNode(FuncExpr, expression);
    parts.function = find_time_function(call.funcid);
    if (parts.function != nullptr) {
      parts.key = as_column(table, strip_casts(as_node(linitial(call.args))));
      if (parts.key == nullptr) break;
      return parts;
    }
    expression = unchanged_argument(call, parts.digits);
    if (expression == nullptr) expression = step_inside(table, call, parts);
  }
  return std::nullopt;
}

std::optional<KeyLayout> layout_of(VersionSet timed, VersionSet declared) {
  if (timed == VersionSet::all()) return KeyLayout::ulid;
  if ((timed & declared) == VersionSet{7}) return KeyLayout::v7;
  if ((timed & declared) == VersionSet{6}) return KeyLayout::v6;
  return std::nullopt;
}

}  // namespace

bool may_be_key_time(const QueryTable& table, Node* expression) {
  expression = strip_casts(expression);
  if (const Var* column = as_column(table, expression)) {
    return may_be_time_type(column->vartype) && is_generated(table.entry->relid, column->varattno);
  }
  return IsA(expression, FuncExpr) && castNode(FuncExpr, expression)->args != NIL &&
         may_be_time_type(castNode(FuncExpr, expression)->funcresulttype);
}

std::optional<KeyTime> as_key_time(const QueryTable& table, Node* expression) {
  if (!may_be_key_time(table, expression)) return std::nullopt;
  const std::optional<Parts> parts = take_apart(table, expression);
  if (!parts) return std::nullopt;
  const Oid own_type = uuidx_type();
  const Oid key_type = base_type(parts->key->vartype);
  if (!OidIsValid(own_type) || (key_type != UUIDOID && key_type != own_type)) return std::nullopt;

  const TimeFunction& function = *parts->function;
  const Evidence evidence = evidence_for(table, *parts->key);
  const std::optional<KeyLayout> layout = layout_of(function.timed, evidence.declared);
  if (!layout) return std::nullopt;

  const bool in_micros = layout == KeyLayout::v6 || function.reads_fraction;
  if (parts->digits < (in_micros ? 6 : 3)) return std::nullopt;
  // PostgreSQL adds the cast to a column's type after it has checked that nothing reads a setting.
  if (parts->stored_in != 0 && parts->stored_reads_settings) return std::nullopt;
  if (parts->stored_in != 0 && !children_generate_alike(table, parts->stored_in))
    return std::nullopt;

  // Every value is a ULID, so none is left to stand for a bound beyond the last.
  const bool finer = layout == KeyLayout::ulid || (layout == KeyLayout::v7 && in_micros);
  return KeyTime{.key = parts->key,
                 .layout = *layout,
                 .timed = function.timed,
                 .evidence = evidence,
                 .finer_than_bounds = finer,
                 .is_instant = base_type(exprType(expression)) == TIMESTAMPTZOID,
                 .reads_settings = parts->reads_settings,
                 .stored_in = parts->stored_in,
                 .calendar = parts->calendar};
}

// A sub-select that is planned apart may hide a volatile function.
bool is_repeatable(Node* expression) {
  return !contain_volatile_functions(expression) && !contain_subplans(expression);
}

bool is_fixed_for_scan(const QueryTable& table, Node* expression) {
  return IsA(expression, Const) ||
         (!bms_is_member(table.number, pull_varnos(table.root, expression)) &&
          is_repeatable(expression));
}

Oid time_family() {
  static Oid family = InvalidOid;
  if (!OidIsValid(family)) family = btree_family(TIMESTAMPTZOID);
  return family;
}

Node* make_text(const char* text) {
  return as_node(
      makeConst(TEXTOID, -1, DEFAULT_COLLATION_OID, -1, CStringGetTextDatum(text), false, false));
}

}  // namespace uuidx::pg
