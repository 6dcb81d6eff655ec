#include "pg/planner/evidence.h"

#include "pg/util/catalog_rows.h"
#include "pg/util/own_functions.h"

extern "C" {
#include <access/xact.h>
#include <catalog/pg_inherits.h>
#include <optimizer/planmain.h>
#include <rewrite/rewriteHandler.h>
#include <utils/hsearch.h>
#include <utils/inval.h>
#include <utils/memutils.h>
#include <utils/snapmgr.h>
}

namespace uuidx::pg {
namespace {

struct ColumnId {
  Oid table;
  int32 number;
};

// Reading constraints takes longer than planning a simple query, so each backend keeps these.
struct ColumnFacts {
  ColumnId id;
  VersionSet checked = VersionSet::all();
  VersionSet checked_in_children = VersionSet::all();
  VersionSet declared = VersionSet::all();
  List* validations = NIL;  // the transactions that last wrote the telling constraints
  List* domains = NIL;
  Node* generation = nullptr;
};

// Calls `visit(row, expression)` for each validated CHECK of a table or a domain.
template <typename Visitor>
void visit_checks(Oid table, Oid domain, Visitor visit) {
  for_each_validated_check(table, domain, [&](HeapTuple row, TupleDesc columns) {
    bool is_null = false;
    const Datum source = heap_getattr(row, Anum_pg_constraint_conbin, columns, &is_null);
    if (!is_null) visit(row, as_node(stringToNode(TextDatumGetCString(source))));
  });
}

void read_table_checks(ColumnFacts& facts, Node* column) {
  visit_checks(facts.id.table, InvalidOid, [&](HeapTuple row, Node* check) {
    const VersionSet allowed = versions_allowed(check, column);
    if (allowed == VersionSet::all()) return;
    facts.checked = facts.checked & allowed;
    if (!row_of<FormData_pg_constraint>(row).connoinherit) {
      facts.checked_in_children = facts.checked_in_children & allowed;
    }
    facts.validations = lappend_oid(facts.validations, HeapTupleHeaderGetXmin(row->t_data));
  });
}

void read_type(ColumnFacts& facts, Oid type, int32 modifier) {
  while (get_typtype(type) == TYPTYPE_DOMAIN) {
    facts.domains = lappend_oid(facts.domains, type);
    visit_checks(InvalidOid, type, [&](HeapTuple /*row*/, Node* check) {
      facts.declared =
          facts.declared & versions_allowed(check, as_node(makeNode(CoerceToDomainValue)));
    });
    const auto domain = cached_row<FormData_pg_type>(TYPEOID, type);
    if (!domain) elog(ERROR, "cache lookup failed for type %u", type);
    type = domain->typbasetype;
    modifier = domain->typtypmod;
  }
  if (type == uuidx_type() && is_defined_version(modifier)) {
    facts.declared = facts.declared & VersionSet{modifier};
  }
}

ColumnFacts read_facts(ColumnId id) {
  ColumnFacts facts{id};
  Relation table = table_open(id.table, NoLock);  // the caller holds one
  const FormData_pg_attribute& column = *TupleDescAttr(RelationGetDescr(table), id.number - 1);

  // A foreign table returns what its server has, whatever the column's expression says.
  if (column.attgenerated == ATTRIBUTE_GENERATED_STORED &&
      table->rd_rel->relkind != RELKIND_FOREIGN_TABLE) {
    facts.generation = build_column_default(table, id.number);
  }
  if (const Oid base = base_type(column.atttypid); base == UUIDOID || base == uuidx_type()) {
    read_table_checks(facts,
                      as_node(makeVar(1, column.attnum, column.atttypid, -1, InvalidOid, 0)));
    read_type(facts, column.atttypid, column.atttypmod);
  }
  table_close(table, NoLock);
  return facts;
}

MemoryContext cache_memory = nullptr;
HTAB* cache = nullptr;
bool cache_is_stale = true;

// The columns that were last found not to be generated, each in a slot that its number picks.
constinit std::array<ColumnId, 64> ordinary_columns{};

void start_cache_afresh() {
  if (cache_memory == nullptr) {
    cache_memory =
        AllocSetContextCreateInternal(CacheMemoryContext, "uuidx evidence", ALLOCSET_SMALL_SIZES);
    for (const auto catalog : {CONSTROID, TYPEOID, PROCOID}) {
      CacheRegisterSyscacheCallback(
          catalog, [](Datum, auto, uint32) { cache_is_stale = true; }, 0);
    }
    CacheRegisterRelcacheCallback([](Datum, Oid) { cache_is_stale = true; }, 0);
  }
  ordinary_columns = {};
  MemoryContextReset(cache_memory);
  HASHCTL options{};
  options.keysize = sizeof(ColumnId);
  options.entrysize = sizeof(ColumnFacts);
  options.hcxt = cache_memory;
  cache = hash_create("uuidx evidence", 16, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
  cache_is_stale = false;
}

// With its lists and its expression in the current memory context.
ColumnFacts copy_facts(ColumnFacts facts) {
  facts.validations = list_copy(facts.validations);
  facts.domains = list_copy(facts.domains);
  facts.generation = copy_of(facts.generation);
  return facts;
}

// A copy, since any lock or catalog lookup can empty the cache.
ColumnFacts facts_of(Oid table, AttrNumber number) {
  if (cache_is_stale) start_cache_afresh();
  const ColumnId id{table, number};
  if (void* known = hash_search(cache, &id, HASH_FIND, nullptr)) {
    return copy_facts(*static_cast<ColumnFacts*>(known));
  }

  ColumnFacts facts = read_facts(id);
  MemoryContext caller = MemoryContextSwitchTo(cache_memory);
  const ColumnFacts kept = copy_facts(facts);
  MemoryContextSwitchTo(caller);
  *static_cast<ColumnFacts*>(hash_search(cache, &id, HASH_ENTER, nullptr)) = kept;
  return facts;
}

// A snapshot from before a validation still sees the rows that were deleted to make it pass.
bool snapshot_is_older(const List* validations) {
  for (int i = 0; i < list_length(validations); ++i) {
    const TransactionId validation = list_nth_oid(validations, i);
    if (ActiveSnapshotSet() && XidInMVCCSnapshot(validation, GetActiveSnapshot()) &&
        !TransactionIdIsCurrentTransactionId(validation)) {
      return true;
    }
  }
  return false;
}

template <typename Replace>
Node* replace_columns(Node* node, Replace replace) {
  if (IsA(node, Var)) return as_node(replace(*castNode(Var, node)));
  return mutate_children(node, [&](Node* child) { return replace_columns(child, replace); });
}

}  // namespace

Evidence evidence_for(const QueryTable& table, const Var& key) {
  const ColumnFacts facts = facts_of(table.entry->relid, key.varattno);
  for (int i = 0; i < list_length(facts.domains); ++i) {
    record_plan_type_dependency(table.root, list_nth_oid(facts.domains, i));
  }
  VersionSet proven = table.entry->inh ? facts.checked_in_children : facts.checked;
  if (snapshot_is_older(facts.validations)) {
    table.root->glob->transientPlan = true;
    proven = VersionSet::all();
  }
  return {proven, proven & facts.declared};
}

bool is_generated(Oid table, AttrNumber column) {
  if (cache_is_stale) start_cache_afresh();
  ColumnId& slot =
      ordinary_columns[(table * 7 + static_cast<Oid>(column)) % ordinary_columns.size()];
  if (slot.table == table && slot.number == column) return false;
  if (get_attgenerated(table, column) != '\0') return true;
  slot = {table, column};
  return false;
}

Node* generation_of(const QueryTable& table, const Var& column) {
  if (!is_generated(table.entry->relid, column.varattno)) return nullptr;
  Node* generation = facts_of(table.entry->relid, column.varattno).generation;
  if (generation == nullptr) return nullptr;

  // Copied from the query's column, each keeps its place among outer joins.
  return replace_columns(generation, [&column](const Var& input) {
    Var* read = copy_of(&column);
    read->varattno = input.varattno;
    read->vartype = input.vartype;
    read->vartypmod = input.vartypmod;
    read->varcollid = input.varcollid;
    read->varnosyn = static_cast<Index>(read->varno);
    read->varattnosyn = read->varattno;
    return read;
  });
}

bool children_generate_alike(const QueryTable& table, AttrNumber column) {
  if (!table.entry->inh) return true;
  const Oid parent = table.entry->relid;
  const Node* expected = facts_of(parent, column).generation;
  const char* name = get_attname(parent, column, false);

  List* family = find_all_inheritors(parent, AccessShareLock, nullptr);
  for (int i = 1; i < list_length(family); ++i) {
    const Oid child = list_nth_oid(family, i);
    Node* generation = facts_of(child, get_attnum(child, name)).generation;
    if (generation == nullptr) return false;
    generation = replace_columns(generation, [=](const Var& input) {
      Var* in_parent = copy_of(&input);
      in_parent->varattno = get_attnum(parent, get_attname(child, input.varattno, false));
      return in_parent;
    });
    if (!equal(generation, expected)) return false;
  }

  // Also a child that is pruned by its key must have the plan made again when it changes.
  table.root->glob->relationOids = list_concat(table.root->glob->relationOids, family);
  return true;
}

}  // namespace uuidx::pg
