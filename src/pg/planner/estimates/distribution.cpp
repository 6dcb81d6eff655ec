#include "pg/planner/estimates/distribution.h"

#include "core/distance.h"
#include "core/estimates.h"
#include "pg/planner/estimates/index_ends.h"

extern "C" {
#include <access/htup_details.h>
#include <catalog/pg_class.h>
#include <catalog/pg_statistic.h>
#include <parser/parsetree.h>
#include <utils/syscache.h>
}

namespace uuidx::pg {
namespace {

using Histogram = std::span<const Datum>;

bool contains(const Range& range, const Uuid& id) {
  return (!range.lower || compare(id, range.lower->value) > (range.lower->inclusive ? -1 : 0)) &&
         (!range.upper || compare(id, range.upper->value) < (range.upper->inclusive ? 1 : 0));
}

double share_below(Histogram bounds, const Uuid& id) {
  const auto above = std::partition_point(bounds.begin(), bounds.end(),
                                          [&id](Datum bound) { return to_uuid(bound) < id; });
  if (above == bounds.begin()) return 0;
  if (above == bounds.end()) return 1;
  const Uuid start = to_uuid(above[-1]);
  const double within = distance(id, start) / distance(to_uuid(*above), start);
  return (static_cast<double>(above - bounds.begin() - 1) + within) /
         static_cast<double>(bounds.size() - 1);
}

// The planner scales the row count by the table's present size; pg_class has the last true count.
double rows_gained(PlannerInfo* root, const RelOptInfo& rel) {
  HeapTuple entry = SearchSysCache1(
      RELOID, ObjectIdGetDatum(planner_rt_fetch(static_cast<int>(rel.relid), root)->relid));
  if (!HeapTupleIsValid(entry)) return 0;
  const double counted = reinterpret_cast<Form_pg_class>(GETSTRUCT(entry))->reltuples;
  ReleaseSysCache(entry);
  return counted > 0 ? rel.tuples - counted : 0;
}

struct Rows {
  double all = 0;
  double in_range = 0;
};

// The rows beyond one end of the histogram. The index is read only if the range comes near that
// end, or if so many rows are new that they change every other share.
Rows count_overhang(PlannerInfo* root, const IndexOptInfo& index, Histogram bounds, End end,
                    double rows_per_bucket, double growth, const Range& range) {
  const bool top = end == End::top;
  const Uuid edge = to_uuid(top ? bounds.back() : bounds.front());
  const Uuid inner = to_uuid(top ? bounds[bounds.size() - 2] : bounds[1]);
  const std::optional<Limit>& outward = top ? range.upper : range.lower;
  const std::optional<Limit>& inward = top ? range.lower : range.upper;
  const auto is_beyond = [top](const Uuid& id, const Uuid& mark) {
    return top ? mark < id : id < mark;
  };

  const bool near =
      (outward && is_beyond(outward->value, inner)) || (inward && is_beyond(inward->value, inner));
  if (!near && !(top && growth > rows_per_bucket)) return {};

  std::array<double, Overhang::kMaxSample> sample;
  const Overhang overhang(read_index_end(root, index, end, edge, sample),
                          rows_per_bucket / std::max(distance(edge, inner), 1.0), growth);
  const auto rows_up_to = [&](const Limit& limit) {
    return is_beyond(limit.value, edge) ? overhang.rows_within(distance(limit.value, edge)) : 0;
  };
  return {overhang.rows(),
          (outward ? rows_up_to(*outward) : overhang.rows()) - (inward ? rows_up_to(*inward) : 0)};
}

// `weight` is the share of all rows that the histogram stands for.
double histogram_share(PlannerInfo* root, VariableStatData& column, Histogram bounds, double weight,
                       const Range& range) {
  const auto buckets = static_cast<double>(bounds.size() - 1);
  const double inside = (range.upper ? share_below(bounds, range.upper->value) : 1) -
                        (range.lower ? share_below(bounds, range.lower->value) : 0);
  const IndexOptInfo* index = find_leading_index(root, column);
  if (index == nullptr) {
    // As PostgreSQL does, never trust a histogram that it cannot check to be empty at an end.
    return range.lower && range.upper ? inside : std::max(inside, 0.01 / buckets);
  }

  const double rows = std::max(index->rel->tuples * weight, 1.0);
  const double growth = rows_gained(root, *index->rel);
  const double analysed = std::max(rows - growth * weight, 1.0);
  Rows beyond;
  for (const End end : {End::bottom, End::top}) {
    const Rows overhang =
        count_overhang(root, *index, bounds, end, analysed / buckets, growth, range);
    beyond = {beyond.all + overhang.all, beyond.in_range + overhang.in_range};
  }
  const double rest = std::max(rows - beyond.all, 1.0);
  return (inside * rest + beyond.in_range) / (rest + beyond.all);
}

}  // namespace

Selectivity share_in_range(PlannerInfo* root, VariableStatData& column, const Range& range) {
  if (range.lower && range.upper && range.upper->value < range.lower->value) return 0;

  double weight =
      1.0 - reinterpret_cast<Form_pg_statistic>(GETSTRUCT(column.statsTuple))->stanullfrac;
  double share = 0;
  AttStatsSlot slot;
  if (get_attstatsslot(&slot, column.statsTuple, STATISTIC_KIND_MCV, InvalidOid,
                       ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS)) {
    for (int i = 0; i < std::min(slot.nvalues, slot.nnumbers); ++i) {
      weight -= slot.numbers[i];
      if (contains(range, to_uuid(slot.values[i]))) share += slot.numbers[i];
    }
    free_attstatsslot(&slot);
  }
  weight = std::max(weight, 0.0);

  get_attstatsslot(&slot, column.statsTuple, STATISTIC_KIND_HISTOGRAM, InvalidOid,
                   ATTSTATSSLOT_VALUES);
  const Histogram bounds(slot.values, static_cast<std::size_t>(slot.nvalues));
  double in_histogram = range.lower && range.upper ? 0 : 0.5;
  if (bounds.size() > 1) in_histogram = histogram_share(root, column, bounds, weight, range);
  free_attstatsslot(&slot);

  // A closed range holds one value's rows, however narrow it is.
  if (range.lower && range.upper && range.lower->inclusive && range.upper->inclusive) {
    bool guessed = false;
    in_histogram = std::max(in_histogram, 1 / get_variable_numdistinct(&column, &guessed));
  }
  return std::clamp(share + weight * in_histogram, 0.0, 1.0);
}

}  // namespace uuidx::pg
