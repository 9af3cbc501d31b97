#include "router/weights/pace_shares.hpp"

#include "dataset/graph/path.hpp"
#include "dataset/graph/road_time_zone.hpp"

namespace sidestep {
namespace {

constexpr unsigned share_slot_bits = 19;
constexpr std::uint64_t share_key_count = std::uint64_t{1} << 40;

PaceShares shares_in(PaceGroup group, Duration duration, std::uint16_t zone = PaceShares::no_zone) {
    PaceShares shares{.zone = zone};
    shares.durations[index(group)] = duration;
    return shares;
}

bool may_be_capped(const Graph& graph) {
    return graph.hourly_paces != nullptr &&
           std::ranges::any_of(graph.metric_limits, [](std::uint16_t kmh) { return kmh > 0; });
}

}  // namespace

PaceGrouping::PaceGrouping(const Graph& graph, std::uint32_t ticks_per_second)
    : ticks_per_second_{ticks_per_second} {
    if (graph.hourly_paces == nullptr) return;
    for (std::size_t kind = 0; kind < quickest_.size(); ++kind)
        quickest_[kind] = std::ranges::min(graph.hourly_paces->factors[kind]);
}

PaceShares PaceGrouping::shares_on(const Graph& graph, NodeId node, Duration duration) const {
    if (graph.hourly_paces == nullptr || duration == 0) return shares_in(PaceGroup::steady, duration);
    const RoadId road = graph.road_of(node);
    const Way& way = graph[graph[road].way];
    if (!way.is_startpoint || graph.has_traffic(node)) return shares_in(PaceGroup::steady, duration);
    const bool is_fast = HourlyPaces::is_fast(way.road_class);
    PaceGroup group = is_fast ? PaceGroup::fast_road : PaceGroup::street;
    if (const double max_kmh =
            graph.metric_limits.empty() ? 0 : graph.metric_limits[index(graph.node_paces[index(node)])];
        max_kmh > 0) {
        const Cost whole = graph[node].cost;
        const double least_ticks = 1.0 * whole.duration * quickest_[is_fast ? 1 : 0] / HourlyPaces::usual;
        if (3.6 * to_metres(whole.length) * ticks_per_second_ > max_kmh * least_ticks)
            group = is_fast ? PaceGroup::capped_fast_road : PaceGroup::capped_street;
    }
    return shares_in(group, duration, pace_zone_of(graph, road));
}

PaceShareCache::PaceShareCache(const Graph& graph, const Hierarchy& hierarchy, const RoadWorks* works,
                               std::uint32_t ticks_per_second)
    : graph_{graph},
      hierarchy_{hierarchy},
      works_{works},
      grouping_{graph, ticks_per_second},
      keys_per_node_{std::min<std::uint64_t>(share_key_count / (graph.nodes.size() + 1), 40'503) | 1},
      words_per_entry_{may_be_capped(graph) ? pace_group_count - 1 : index(PaceGroup::steady)},
      words_(graph.hourly_paces != nullptr || graph.has_live_speeds() || works != nullptr
                 ? words_per_entry_ << share_slot_bits
                 : 0) {}

PaceShares PaceShareCache::shares_on(NodeId node, Duration duration) const {
    PaceShares shares = grouping_.shares_on(graph_, node, duration);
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
    if (words_.empty()) return shares_in(PaceGroup::steady, total);

    const std::uint64_t key = index(NodeRecord::node_in(hop.record)) * keys_per_node_ + hop.number;
    const bool has_key = hop.number < keys_per_node_;
    constexpr unsigned tag_shift = 42;
    const std::uint64_t tag = (key >> share_slot_bits) + 1;
    const auto entry =
        std::span{words_}.subspan(key % (1U << share_slot_bits) * words_per_entry_, words_per_entry_);
    PaceShares shares{{total}};
    // The first two words also hold the zone and the marks.
    std::array<std::uint16_t, pace_group_count - 1> high_fields{};
    bool is_known = has_key;
    for (std::size_t at = 0; at < entry.size(); ++at) {
        const std::uint64_t word = entry[at].load(std::memory_order_relaxed);
        is_known &= word >> tag_shift == tag;
        high_fields[at] = word >> 32 & 1023;
        shares.durations[0] -= shares.durations[at + 1] = static_cast<Duration>(word);
    }
    if (is_known) return {shares.durations, high_fields[0], high_fields[1]};

    const auto [before, after] = hop.halves();
    shares = shares_of(before) + shares_of(after);
    high_fields = {shares.zone, shares.marks};
    for (std::size_t at = 0; has_key && at < entry.size(); ++at)
        entry[at].store(tag << tag_shift | std::uint64_t{high_fields[at]} << 32 | shares.durations[at + 1],
                        std::memory_order_relaxed);
    return shares;
}

}  // namespace sidestep
