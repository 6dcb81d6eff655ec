// Rows in the order of a key are also in the order of its time and then the key, provided that each
// key has a time. A key without one would sort among the others, where its time, NULL, sorts last.
#include "pg/planner/paths.h"

#include "pg/planner/derive.h"
#include "pg/planner/index_order.h"
#include "pg/planner/relabelled_index.h"

extern "C" {
#include <optimizer/appendinfo.h>
#include <partitioning/partbounds.h>
}

namespace uuidx::pg {
namespace {

// An expression of the query's own table, for one of its children; null if it is another table's.
Node* seen_from(PlannerInfo* root, const EquivalenceMember& member, Index table) {
  AppendRelInfo* link = root->append_rel_array != nullptr ? root->append_rel_array[table] : nullptr;
  if (link == nullptr) {
    int only = 0;
    const bool own =
        bms_get_singleton_member(member.em_relids, &only) && only == static_cast<int>(table);
    return own ? as_node(member.em_expr) : nullptr;
  }
  Node* in_parent = seen_from(root, member, link->parent_relid);
  return in_parent != nullptr ? adjust_appendrel_attrs(root, in_parent, 1, &link) : nullptr;
}

bool every_key_has_time(const QueryTable& table, const RelOptInfo& rel, const KeyTime& time,
                        Node* expression) {
  VersionSet versions = time.evidence.declared;
  for (const RestrictInfo* condition : Elements<RestrictInfo>(rel.baserestrictinfo)) {
    if (versions.is_within(time.timed)) break;
    const ImpliedRange range = implied_range(table, as_node(condition->clause));
    const bool requires_time =
        range.time && range.requires_time && equal(range.time->key, time.key);
    versions = versions &
               (requires_time ? range.time->timed
                              : versions_selected(as_node(condition->clause), as_node(time.key)));
  }
  if (versions.is_within(time.timed)) return true;

  NullTest* has_time = makeNode(NullTest);
  has_time->arg = reinterpret_cast<Expr*>(strip_relabels(expression));
  has_time->nulltesttype = IS_NOT_NULL;
  return predicate_implied_by(list_of(has_time), rel.baserestrictinfo, false);
}

// The columns before the key, the time, and then the key and the columns after it.
List* order_of(PlannerInfo* root, const RelabelledIndex& index, int column,
               ScanDirection direction) {
  IndexOptInfo up_to_time = index.info;
  up_to_time.nkeycolumns = column + 1;
  return list_concat_unique_ptr(build_index_pathkeys(root, &up_to_time, direction),
                                build_index_pathkeys(root, index.original, direction));
}

List* relabel_indexes(PlannerInfo* root, const RelOptInfo& rel, const Var& key, Node* time) {
  List* relabelled = NIL;
  for (IndexOptInfo* index : Elements<IndexOptInfo>(rel.indexlist)) {
    for (int column = 0; index->sortopfamily != nullptr && column < index->nkeycolumns; ++column) {
      if (index->indexkeys[column] != key.varattno ||
          !sorts_as_uuid(index->sortopfamily[column], index->opcintype[column]))
        continue;
      RelabelledIndex* copy = copy_index(index);
      copy->relabel(column, time_family(), TIMESTAMPTZOID, reinterpret_cast<Expr*>(time));
      copy->forward_order = order_of(root, *copy, column, ForwardScanDirection);
      copy->backward_order = order_of(root, *copy, column, BackwardScanDirection);
      if (copy->forward_order != NIL) relabelled = lappend(relabelled, copy);
    }
  }
  return relabelled;
}

// Calls `visit(time, expression)` for each time by which `wanted` sorts, if its key sorts alike.
template <typename Visitor>
void visit_times(const QueryTable& table, const RelOptInfo& rel, const PathKey& wanted,
                 Visitor visit) {
  for (const EquivalenceMember* member :
       Elements<EquivalenceMember>(wanted.pk_eclass->ec_members)) {
    if (member->em_is_child) break;  // they come last, and there may be thousands
    if (member->em_datatype != TIMESTAMPTZOID) continue;
    Node* expression = seen_from(table.root, *member, rel.relid);
    const std::optional<KeyTime> time =
        expression != nullptr ? as_key_time(table, expression) : std::nullopt;
    if (time && time->calendar == NIL && every_key_has_time(table, rel, *time, expression))
      visit(*time, expression);
  }
}

// Whether the merge has one path for each of a table's partitions, which are ranges of a key.
bool merges_ranges_of_key(const MergeAppendPath& merge) {
  const RelOptInfo& rel = *merge.path.parent;
  if (!IS_SIMPLE_REL(&rel) || rel.part_scheme == nullptr || merge.path.param_info != nullptr ||
      rel.part_scheme->strategy != PARTITION_STRATEGY_RANGE ||
      !sorts_as_uuid(rel.part_scheme->partopfamily[0], rel.part_scheme->partopcintype[0]) ||
      !partitions_are_ordered(rel.boundinfo, rel.live_parts)) {
    return false;
  }
  const std::span partitions(rel.part_rels, static_cast<std::size_t>(rel.nparts));
  auto next = partitions.begin();
  for (const Path* path : Elements<Path>(merge.subpaths)) {
    next = std::find(next, partitions.end(), path->parent);
    if (next == partitions.end()) return false;
  }
  return true;
}

// One millisecond may span two partitions, so after the time only the key is still in order.
bool needs_no_merge(PlannerInfo* root, const MergeAppendPath& merge) {
  RelOptInfo* rel = merge.path.parent;
  List* order = merge.path.pathkeys;
  const PathKey& first = *linitial_node(PathKey, order);
  if (list_length(order) > 1) {
    bool partial = false;
    List* by_key = build_partition_pathkeys(
        root, rel, is_descending(first) ? BackwardScanDirection : ForwardScanDirection, &partial);
    if (!pathkeys_contained_in(list_copy_tail(order, 1), by_key)) return false;
  }
  bool found = false;
  const QueryTable table{root, static_cast<int>(rel->relid), root->simple_rte_array[rel->relid]};
  visit_times(table, *rel, first, [&](const KeyTime& time, Node* /*expression*/) {
    found = found || (first.pk_opfamily == time_family() &&
                      equal(time.key, strip_relabels(as_node(linitial(rel->partexprs[0])))));
  });
  return found;
}

}  // namespace

void add_paths_in_time_order(const QueryTable& table, RelOptInfo* rel) {
  for (const PathKey* wanted : Elements<PathKey>(table.root->query_pathkeys)) {
    visit_times(table, *rel, *wanted, [&](const KeyTime& time, Node* expression) {
      add_paths_of(table.root, rel, relabel_indexes(table.root, *rel, *time.key, expression));
    });
  }
}

void append_partitions_in_time_order(PlannerInfo* root, RelOptInfo* rel) {
  List* appends = NIL;
  for (const Path* path : Elements<Path>(rel->pathlist)) {
    if (!IsA(path, MergeAppendPath)) continue;
    const auto& merge = *reinterpret_cast<const MergeAppendPath*>(path);
    if (!merges_ranges_of_key(merge) || !needs_no_merge(root, merge)) continue;

    const bool descending = is_descending(*linitial_node(PathKey, path->pathkeys));
    List* parts = NIL;
    for (Path* part : Elements<Path>(merge.subpaths))
      parts = descending ? lcons(part, parts) : lappend(parts, part);
    AppendPath* append = make_append_like(root, merge, parts);
    append->path.pathtarget = path->pathtarget;
    appends = lappend(appends, append);
  }
  for (Path* append : Elements<Path>(appends)) add_path(rel, append);
}

}  // namespace uuidx::pg
