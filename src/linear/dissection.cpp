#include "src/linear/dissection.hpp"

#include <algorithm>
#include <map>

#include "discretization/partition/graph_tools.hpp"

namespace volute {
namespace {

/// A row of a border. It becomes a pivot in the first piece that has joined all its leaves.
struct OpenRow {
  int global, joined, leaves;
};

/// A piece that has no parent yet.
struct Open {
  int piece = -1;
  std::vector<OpenRow> border;
};

/// A row is in the leaf of its own part, and of each later part that it touches. An entry counts in the later one.
Groups<int> rows_of_leaves(const Groups<int>& graph, const std::vector<int>& part, int leaves) {
  std::vector<int> latest(leaves);
  return group_by<int>(leaves, [&](const auto& add) {
    std::fill(latest.begin(), latest.end(), -1);
    for (int row = 0; row < graph.size(); ++row) {
      for (const int column : graph[row]) {
        if (part[column] >= part[row] && std::exchange(latest[part[column]], row) != row) add(part[column], row);
      }
    }
  });
}

class Builder {
 public:
  Builder(const Halo& halo, const Groups<int>& graph) : halo_(halo), graph_(graph), place_(graph.size(), -1) {}

  PieceTree build(int leaves) {
    std::vector<Open> open = add_leaves(leaves);
    while (open.size() > 1) {
      std::vector<Open> joined;
      for (std::size_t k = 0; k < open.size(); k += 2)
        joined.push_back(k + 1 < open.size() ? join(open[k], open[k + 1]) : open[k]);
      end_stage();
      open = std::move(joined);
    }
    join_ranks(open.front());
    return std::move(tree_);
  }

 private:
  std::vector<Open> add_leaves(int leaves) {
    part_ = partition_graph(graph_, std::vector<std::array<int, 2>>(graph_.size(), {1, 1}), leaves);
    const Groups<int> members = rows_of_leaves(graph_, part_, leaves);
    holders_.assign(graph_.size(), 0);
    for (const int row : members.items) ++holders_[row];
    const Vector sums = to_device("dissection::holders", holders_);
    halo_.complete(sums);
    holders_ = to_host(sums);
    std::vector<Open> open;
    open.reserve(leaves);
    for (int leaf = 0; leaf < leaves; ++leaf)
      open.push_back(add_leaf(leaf, {members[leaf].begin(), members[leaf].end()}));
    end_stage();
    return open;
  }

  /// Sorts rows into an order of elimination.
  void order(std::vector<int>& rows, int count) {
    for (int k = 0; k < count; ++k) place_[rows[k]] = k;
    Groups<int> among;
    for (int k = 0; k < count; ++k) {
      for (const int column : graph_[rows[k]]) {
        if (place_[column] >= 0) among.items.push_back(place_[column]);
      }
      among.close();
    }
    const std::vector<int> places = nested_dissection(among), before = rows;
    for (int k = 0; k < count; ++k) rows[places[k]] = before[k];
  }

  Open add_leaf(int leaf, std::vector<int> rows) {
    Open open{static_cast<int>(tree_.pieces.size())};
    Piece& piece = tree_.pieces.emplace_back();
    piece.is_leaf = true;
    piece.size = static_cast<int>(rows.size());
    piece.pivots = static_cast<int>(
        std::stable_partition(rows.begin(), rows.end(), [&](int row) { return holders_[row] == 1; }) - rows.begin());
    order(rows, piece.pivots);
    for (int k = 0; k < piece.size; ++k) place_[rows[k]] = k;
    for (const int row : rows) {
      for (int entry = graph_.start[row]; entry < graph_.start[row + 1]; ++entry) {
        const int column = graph_.items[entry];
        if (place_[column] < 0 || place_[column] > place_[row]) continue;
        piece.lower.items.push_back(place_[column]);
        piece.entries.push_back(entry);
        piece.counts.push_back(std::max(part_[row], part_[column]) == leaf);
      }
      piece.lower.close();
      piece.owned.push_back(part_[row] == leaf && row < halo_.indices().owned ? row : -1);
      if (holders_[row] > 1) open.border.push_back({halo_.indices().global[row], 1, static_cast<int>(holders_[row])});
    }
    for (const int row : rows) place_[row] = -1;
    return open;
  }

  Open join(const Open& first, const Open& second) {
    std::map<int, OpenRow> rows;
    for (const Open* child : {&first, &second}) {
      for (const OpenRow& row : child->border)
        rows.try_emplace(row.global, OpenRow{row.global, 0, row.leaves}).first->second.joined += row.joined;
    }
    Open open{static_cast<int>(tree_.pieces.size())};
    Piece& piece = tree_.pieces.emplace_back();
    std::map<int, int> places;
    for (const auto& [global, row] : rows) {
      if (row.joined < row.leaves) open.border.push_back(row);
      if (row.joined == row.leaves) places[global] = piece.pivots++;
    }
    piece.size = piece.pivots;
    for (const OpenRow& row : open.border) places[row.global] = piece.size++;
    piece.children = {first.piece, second.piece};
    for (const Open* child : {&first, &second}) {
      tree_.pieces[child->piece].parent = open.piece;
      for (const OpenRow& row : child->border) tree_.pieces[child->piece].places.push_back(places[row.global]);
    }
    return open;
  }

  void send(const Open& open, int to) {
    halo_.ranks.send(open.border, to);
    Piece& child = tree_.pieces[open.piece];
    child.parent = static_cast<int>(tree_.pieces.size());
    child.places.resize(child.border());
    std::iota(child.places.begin(), child.places.end(), 0);
    Piece& sent = tree_.pieces.emplace_back(Piece{static_cast<int>(open.border.size())});
    sent.children[0] = open.piece;
    sent.to_rank = to;
    end_stage();
  }

  Open receive(int from) {
    Open open{static_cast<int>(tree_.pieces.size())};
    halo_.ranks.receive(open.border, from);
    tree_.pieces.emplace_back(Piece{static_cast<int>(open.border.size())}).from_rank = from;
    end_stage();
    return open;
  }

  // The groups are halved as METIS halves a partition, so each is compact.
  void join_ranks(const Open& own) {
    struct Group {
      int first, end;
      [[nodiscard]] int middle() const { return first + (end - first) / 2; }  ///< Takes its piece
    };
    const int rank = halo_.ranks.rank();
    std::vector<Group> around;  // This rank, from the largest group down
    for (Group group{0, halo_.ranks.size()}; group.end - group.first > 1;) {
      around.push_back(group);
      (rank < group.middle() ? group.end : group.first) = around.back().middle();
    }
    if (!around.empty() && around.back().middle() != rank) send(own, around.back().middle());
    const auto mine = std::find_if(around.begin(), around.end(), [&](Group group) { return group.middle() == rank; });
    if (mine == around.end()) return;
    const Open first = receive(Group{mine->first, rank}.middle());
    const Open joined = join(first, mine->end == rank + 1 ? own : receive(Group{rank, mine->end}.middle()));
    end_stage();
    if (mine != around.begin()) send(joined, mine[-1].middle());
  }

  void end_stage() { tree_.stage_start.push_back(static_cast<int>(tree_.pieces.size())); }

  const Halo& halo_;
  const Groups<int>& graph_;
  std::vector<int> part_, place_;  ///< By row. The second is -1 outside the leaf at hand
  std::vector<double> holders_;    ///< The leaves of all ranks that have each row
  PieceTree tree_;
};

}  // namespace

PieceTree dissect(const Halo& halo, const Groups<int>& graph, int leaves) { return Builder(halo, graph).build(leaves); }

}  // namespace volute
