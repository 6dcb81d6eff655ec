// PostgreSQL's plan cache notices changes of the table, the role and the row security. A plan is
// taken out of our list while it runs, since a policy's function could call us again.
#include "pg/new_rows/kept_plans.h"

extern "C" {
#include <executor/spi.h>
#include <utils/plancache.h>
}

namespace uuidx::pg {
namespace {

constexpr std::size_t kMostPlans = 64;

struct KeptPlan {
  RowsQuery query;  // its text belongs to the plan
  SPIPlanPtr plan;
};

// The one that was used last comes last.
constinit std::array<KeptPlan, kMostPlans> kept_plans{};
constinit std::size_t kept_count = 0;

KeptPlan take_out(std::size_t index) {
  const KeptPlan taken = kept_plans[index];
  for (--kept_count; index < kept_count; ++index) kept_plans[index] = kept_plans[index + 1];
  return taken;
}

void put_back(const KeptPlan& kept) {
  if (kept_count == kMostPlans) SPI_freeplan(take_out(0).plan);
  kept_plans[kept_count++] = kept;
}

KeptPlan take_or_prepare(const RowsQuery& query) {
  for (std::size_t index = kept_count; index-- > 0;) {
    const RowsQuery& kept = kept_plans[index].query;
    if (kept.key_type == query.key_type && kept.size_class == query.size_class &&
        std::strcmp(kept.sql, query.sql) == 0) {
      return take_out(index);
    }
  }

  std::array<Oid, 3> types{query.key_type, query.key_type, INT8OID};
  SPIPlanPtr plan =
      SPI_prepare_cursor(query.sql, types.size(), types.data(),
                         query.size_class ? CURSOR_OPT_GENERIC_PLAN : CURSOR_OPT_CUSTOM_PLAN);
  if (plan == nullptr || SPI_keepplan(plan) != 0) elog(ERROR, "could not prepare: %s", query.sql);
  const auto* source = static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(plan)));
  return {{source->query_string, query.key_type, query.size_class}, plan};
}

void execute(const KeptPlan& kept, const SPIExecuteOptions& options) {
  PG_TRY();
  {
    const int status = SPI_execute_plan_extended(kept.plan, &options);
    if (status < 0) elog(ERROR, "could not read the rows: %s", SPI_result_code_string(status));
  }
  PG_FINALLY();
  { put_back(kept); }
  PG_END_TRY();
}

}  // namespace

void run_query(const RowsQuery& query, const Uuid& low, const Uuid& high,
               std::optional<int64> limit, DestReceiver* receiver) {
  SPI_connect();
  SPIExecuteOptions options{};
  options.params = makeParamList(3);
  options.params->params[0] = {to_datum(low), false, PARAM_FLAG_CONST, query.key_type};
  options.params->params[1] = {to_datum(high), false, PARAM_FLAG_CONST, query.key_type};
  options.params->params[2] = {Int64GetDatum(limit.value_or(0)), !limit, PARAM_FLAG_CONST, INT8OID};
  options.read_only = false;  // a read-only query would use the caller's snapshot
  options.dest = receiver;
  execute(take_or_prepare(query), options);
  SPI_finish();
}

}  // namespace uuidx::pg
