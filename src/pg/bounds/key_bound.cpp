// uuidx_key_bound(layout, comparison, value, step...): a limit, inclusive, on the keys whose time
// can compare so with the value after those steps. The planner calls it where uuidx_time_bound
// does not serve, and keeps the condition as a filter.
#include "pg/bounds/key_bound.h"

#include "core/time_ranges.h"
#include "pg/arguments.h"
#include "pg/bounds/calendar.h"
#include "pg/times.h"

extern "C" {
#include <catalog/pg_type.h>
#include <utils/array.h>
#include <utils/lsyscache.h>
#include <utils/multirangetypes.h>
#include <utils/rangetypes.h>
}

namespace uuidx::pg {
namespace {

struct LayoutEnds {
  std::string_view name;
  Uuid (*lowest)(UnixMicros);
  Uuid (*highest)(UnixMicros);
};

constexpr std::array kLayoutEnds{
    LayoutEnds{name_of(KeyLayout::v7), lowest_at<V7>, highest_at<V7>},
    LayoutEnds{name_of(KeyLayout::v6), lowest_at<V6>, highest_at<V6>},
    LayoutEnds{name_of(KeyLayout::ulid), lowest_ulid_at, highest_ulid_at}};

struct Comparison {
  std::string_view name;
  bool upper;
  bool inclusive;
};

constexpr std::array kComparisons{Comparison{"<", true, false}, Comparison{"<=", true, true},
                                  Comparison{">=", false, true}, Comparison{">", false, false}};

[[noreturn]] void refuse_argument(int n) {
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("argument %d of uuidx_key_bound is missing or has the wrong type", n + 1));
}

Oid type_of_argument(FunctionCallInfo fcinfo, int n) {
  const Oid type = n < PG_NARGS() ? get_fn_expr_argtype(fcinfo->flinfo, n) : InvalidOid;
  if (!OidIsValid(type)) refuse_argument(n);
  return getBaseType(type);
}

constexpr int kValueArgument = 2;

Timestamp to_time(Datum value, Oid type) {
  if (type == TIMESTAMPTZOID || type == TIMESTAMPOID) return DatumGetTimestamp(value);
  if (type != DATEOID) refuse_argument(kValueArgument);
  constexpr std::int64_t kFarDays = TIMESTAMP_END_JULIAN - POSTGRES_EPOCH_JDATE - 1;
  return std::clamp<std::int64_t>(DatumGetDateADT(value), -kFarDays, kFarDays) * USECS_PER_DAY;
}

std::optional<TimeLimit> limit_of_array(ArrayType* array, bool upper) {
  const Oid type = getBaseType(ARR_ELEMTYPE(array));
  std::optional<TimeLimit> outermost;
  ArrayIterator elements = array_create_iterator(array, 0, nullptr);
  Datum element = 0;
  for (bool is_null = false; array_iterate(elements, &element, &is_null);) {
    if (is_null) continue;
    const Timestamp time = to_time(element, type);
    if (!outermost || (time > outermost->time()) == upper) outermost.emplace(time, upper);
  }
  return outermost;
}

std::optional<TimeLimit> limit_of_range(const RangeType* range, bool upper) {
  TypeCacheEntry* type = lookup_type_cache(RangeTypeGetOid(range), TYPECACHE_RANGE_INFO);
  RangeBound first;
  RangeBound last;
  bool empty = false;
  range_deserialize(type, range, &first, &last, &empty);
  if (empty) return std::nullopt;

  const RangeBound& end = upper ? last : first;
  if (end.infinite) return TimeLimit(upper ? DT_NOEND : DT_NOBEGIN, upper);
  TimeLimit limit(to_time(end.val, type->rngelemtype->type_id), upper);
  if (!end.inclusive) limit.exclude_end();
  return limit;
}

// An array, a range or a multirange gives its end. Nothing if it holds no time.
std::optional<TimeLimit> limit_of_value(FunctionCallInfo fcinfo, bool upper) {
  const Oid type = type_of_argument(fcinfo, kValueArgument);
  Datum value = PG_GETARG_DATUM(kValueArgument);
  if (type_is_array(type)) return limit_of_array(DatumGetArrayTypeP(value), upper);
  if (type_is_range(type)) return limit_of_range(DatumGetRangeTypeP(value), upper);
  if (type_is_multirange(type)) {
    value = OidFunctionCall1(F_RANGE_MERGE_ANYMULTIRANGE, value);
    return limit_of_range(DatumGetRangeTypeP(value), upper);
  }
  return TimeLimit(to_time(value, type), upper);
}

class StepReader {
 public:
  explicit StepReader(FunctionCallInfo call) : fcinfo(call) {}

  bool done() const { return next_ >= PG_NARGS(); }

  const text* word() {
    if (type_of_argument(fcinfo, next_) != TEXTOID) refuse_argument(next_);
    return PG_GETARG_TEXT_PP(next_++);
  }

  Zone zone() {
    if (type_of_argument(fcinfo, next_) == INTERVALOID)
      return {INTERVALOID, PG_GETARG_DATUM(next_++)};
    return {TEXTOID, PointerGetDatum(word())};
  }

 private:
  FunctionCallInfo fcinfo;  // PostgreSQL's macros want this name
  int next_ = kValueArgument + 1;
};

void undo_truncation_in(Zone zone, const text* unit, std::int64_t doubt, TimeLimit& limit) {
  limit.undo_from_local(zone);
  limit.widen(doubt);
  limit.undo_truncation(unit);
  limit.undo_to_local(zone);
  limit.widen(doubt);
}

void undo_step(StepReader& steps, TimeLimit& limit) {
  const std::string_view step = view_of(steps.word());
  if (step == kAtZoneStep) {
    limit.undo_to_local(steps.zone());
  } else if (step == kToLocalStep) {
    limit.undo_to_local({});
  } else if (step == kFromLocalStep) {
    limit.undo_from_local({});
  } else if (step == kDateStep || step == kToDateStep) {
    limit.undo_truncation(cstring_to_text("day"));
    if (step == kToDateStep) limit.undo_to_local({});
  } else if (step == kTruncateStep) {
    limit.undo_truncation(steps.word());
  } else if (step == kTruncateLocallyStep) {
    undo_truncation_in({}, steps.word(), 0, limit);
  } else if (step == kTruncateInZoneStep) {
    // date_trunc takes an abbreviation such as MSK for its whole zone, where AT TIME ZONE takes it
    // for one of that zone's offsets.
    const text* unit = steps.word();
    const text* zone = steps.word();
    const bool certain = view_of(zone) == "UTC" || names_a_place(view_of(zone));
    undo_truncation_in({TEXTOID, PointerGetDatum(zone)}, unit, certain ? 0 : USECS_PER_DAY, limit);
  } else {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unknown step \"%s\"", excerpt(step)));
  }
}

}  // namespace

SQL_FUNCTION(uuidx_key_bound) {
  const LayoutEnds& layout = named_arg(fcinfo, 0, kLayoutEnds, "layout");
  const Comparison& comparison = named_arg(fcinfo, 1, kComparisons, "comparison");
  std::optional<TimeLimit> limit = limit_of_value(fcinfo, comparison.upper);
  if (!limit) PG_RETURN_NULL();

  if (!comparison.inclusive) limit->exclude_end();
  for (StepReader steps(fcinfo); !steps.done();) undo_step(steps, *limit);
  return to_datum((comparison.upper ? layout.highest : layout.lowest)(to_unix(limit->time())));
}

}  // namespace uuidx::pg
