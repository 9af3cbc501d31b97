#include "router/weights/pace_shares.hpp"

#include "dataset/graph/path.hpp"
#include "dataset/graph/road_time_zone.hpp"

namespace sidestep {
namespace {

constexpr unsigned share_slot_bits = 19;
constexpr std::uint64_t share_key_count = std::uint64_t{1} << 40;

}  // namespace

PaceShares PaceShares::on(const Graph& graph, NodeId node, Duration duration) {
    if (graph.hourly_paces == nullptr || duration == 0) return {{0, 0, duration}};
    const RoadId road = graph.road_of(node);
    const Way& way = graph[graph[road].way];
    if (!way.is_startpoint || graph.has_traffic(node)) return {{0, 0, duration}};
    const Duration fast = HourlyPaces::is_fast(way.road_class) ? duration : 0;
    return {{duration - fast, fast, 0}, pace_zone_of(graph, road)};
}

PaceShareCache::PaceShareCache(const Graph& graph, const Hierarchy& hierarchy, const RoadWorks* works)
    : graph_{graph},
      hierarchy_{hierarchy},
      works_{works},
      keys_per_node_{std::min<std::uint64_t>(share_key_count / (graph.nodes.size() + 1), 40'503) | 1},
      entries_(graph.hourly_paces != nullptr || graph.has_live_speeds() || works != nullptr
                   ? 1U << share_slot_bits
                   : 0) {}

PaceShares PaceShareCache::shares_on(NodeId node, Duration duration) const {
    PaceShares shares = PaceShares::on(graph_, node, duration);
    if (graph_.layer != nullptr && graph_.traffic_on(node).is_live)
        shares.marks |= PaceShares::has_live_speed;
    if (works_ != nullptr && works_->has_dated_row(graph_.original(node)))
        shares.marks |= PaceShares::has_dated_row;
    return shares;
}

PaceShares PaceShareCache::shares_of(const Hop& hop) const {
    if (!hop.is_shortcut()) {
        const Cost road = graph_[hop.tail].cost;
        const Duration turn = graph_[graph_.turn_between(hop.tail, hop.head).value().cost].duration;
        return shares_on(hop.tail, road.duration + turn);
    }
    const Duration total =
        cost_in_layout(NodeRecord{hop.record}.cost(hop.number), hierarchy_.layout).duration;
    if (entries_.empty()) return {{0, 0, total}};

    const std::uint64_t key = index(NodeRecord::node_in(hop.record)) * keys_per_node_ + hop.number;
    const bool has_key = hop.number < keys_per_node_;
    constexpr unsigned tag_shift = 42;
    const std::uint64_t tag = (key >> share_slot_bits) + 1;
    Entry& entry = entries_[key % entries_.size()];
    const std::uint64_t first = entry.fast_and_zone.load(std::memory_order_relaxed);
    const std::uint64_t second = entry.steady_and_marks.load(std::memory_order_relaxed);
    if (has_key && first >> tag_shift == tag && second >> tag_shift == tag) {
        const auto fast = static_cast<Duration>(first);
        const auto steady = static_cast<Duration>(second);
        const auto high_field = [](std::uint64_t word) {
            return static_cast<std::uint16_t>(word >> 32 & 1023);
        };
        return {{total - fast - steady, fast, steady}, high_field(first), high_field(second)};
    }
    const auto [before, after] = hop.halves();
    const PaceShares shares = shares_of(before) + shares_of(after);
    if (!has_key) return shares;
    const auto word_of = [&](std::uint64_t high_field, PaceGroup group) {
        return tag << tag_shift | high_field << 32 | shares.durations[index(group)];
    };
    entry.fast_and_zone.store(word_of(shares.zone, PaceGroup::fast_road), std::memory_order_relaxed);
    entry.steady_and_marks.store(word_of(shares.marks, PaceGroup::steady), std::memory_order_relaxed);
    return shares;
}

}  // namespace sidestep
