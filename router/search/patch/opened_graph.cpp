#include "router/search/patch/opened_graph.hpp"

#include <algorithm>
#include <numeric>

#include "contractor/labelled_graph.hpp"
#include "router/search/patch/patch.hpp"

namespace sidestep {

class OpenedGraph::Opener {
public:
    Opener(const PatchedHierarchy& below, const Graph& graph, const Filter& filter,
           const Penalties& penalties, const Deadline& deadline)
        : below_{below},
          graph_{graph},
          filter_{filter},
          strict_{avoiding_outright(filter, penalties.discouraged)},
          costing_{graph, &penalties},
          deadline_{deadline} {}

    /// Opens both ends of each turn that has a discouraged label. No witness of a shortcut without such
    /// labels has one, so this needs no extents.
    void open_discouraged(std::size_t max_nodes) {
        for (std::size_t number = 0; number < graph_.nodes.size() && opened_.size() <= max_nodes; ++number) {
            if (number % 65'536 == 0) deadline_.check();
            open_turns_from(id_at<NodeId>(number),
                            [&](const Labels& labels) { return !strict_.permits(labels); });
        }
    }

    /// Opens both ends of each turn out of a closed road or a lagging node, and each node whose extent holds
    /// one.
    void open_changed(std::span<const Penalties::Closure> closures, std::span<const NodeId> lagging) {
        std::vector<GridBox> cells;
        const auto open_node = [&](NodeId node) {
            if (!open_turns_from(node, [](const Labels&) { return true; })) return;
            if (const GridBox cell = cell_of(graph_, node); cells.empty() || cells.back() != cell)
                cells.push_back(cell);
        };
        for (const Penalties::Closure& closure : closures) {
            if ((&closure - closures.data()) % 4096 == 0) deadline_.check();
            for (const Direction direction : {Direction::forward, Direction::backward})
                graph_.for_node_and_copies(node_of(closure.road, direction), open_node);
        }
        std::ranges::for_each(lagging, open_node);
        const Hierarchy& base = below_.base();
        std::vector<NodeId> relying;
        base.for_nodes_over(cells, [&](NodeId node) { relying.push_back(node); });
        // The patch has contracted its nodes again, and has their present extents.
        for (const NodeId node : relying)
            if (const Rank rank = below_.rank_of(node); !below_.is_in_patch(rank)) open(rank);
        if (const Patch* patch = below_.patch())
            patch->hierarchy().extents().for_nodes_over(
                cells, [&](NodeId vertex) { open(base.node_count() + patch->hierarchy().rank_of(vertex)); });
    }

    /// Opens all that lies above the opened nodes, since a node's arcs depend on the contraction of those
    /// below.
    bool close_upwards(std::size_t max_nodes) {
        constexpr std::size_t look_ahead = 6;
        for (std::size_t number = 0; number < opened_.size(); ++number) {
            if (opened_.size() > max_nodes) return false;
            if (number % 4096 == 0) deadline_.check();
            if (number + look_ahead < opened_.size()) below_.prefetch(opened_.rank_at(number + look_ahead));
            const Rank rank = opened_.rank_at(number);
            if (rank >= below_.first_core_rank()) continue;
            const NodeRecord record = below_.record_at(rank);
            const Hierarchy& layer = below_.layer_of(rank);
            opened_records_[address_of(record.data())] = true;
            for (NodeRecord::Cursor at{record, 0}, end{record, record.arc_count()}; at != end; ++at)
                if (const Arc arc = *at; strict_.permits(layer.labels_of(arc)))
                    open(below_.end_of(rank, arc));
        }
        return true;
    }

    OpenedGraph link() && {
        for (std::uint32_t number = 0; number < opened_.size(); ++number) {
            if (number % 4096 == 0) deadline_.check();
            const Rank rank = opened_.rank_at(number);
            keep_shortcuts(number, rank, below_.is_in_patch(rank));
            // The patch's own original arcs are read again from where it took them.
            if (below_.is_in_patch(rank)) keep_shortcuts(number, below_.base_rank_at(rank), false);
        }
        read_turns();
        sort_into_lists();
        return std::move(opened_);
    }

private:
    /// An arc with the list that it belongs to.
    struct ListedLink {
        std::uint32_t list;
        Link link;
    };

    static std::uint64_t address_of(const std::byte* record) {
        return reinterpret_cast<std::uintptr_t>(record);
    }

    void open(Rank rank) {
        const auto count = static_cast<std::uint32_t>(opened_.size());
        std::uint32_t& number = opened_.numbers_[rank];
        if (opened_.size() > count) number = count;
    }

    /// Returns whether `is_changed(labels)` held for a permitted turn.
    bool open_turns_from(NodeId node, const auto& is_changed) {
        bool has_opened = false;
        for (const Turn turn : graph_.turns_from(node)) {
            const Labels labels = labels_across(graph_, node, turn);
            if (!is_changed(labels) || !filter_.permits(labels)) continue;
            open(below_.rank_of(node));
            open(below_.rank_of(turn.to));
            has_opened = true;
        }
        return has_opened;
    }

    /// Whether the node that a shortcut bypasses is still contracted, so that no changed turn lies in the
    /// shortcut.
    bool is_intact(const std::byte* middle, bool is_in_patch) const {
        return !opened_records_.at(address_of(middle)) &&
               (is_in_patch || below_.patch() == nullptr || !below_.patch()->has_opened(middle));
    }

    /// Keeps the intact shortcuts in one record of an opened node. `stored_at` is its rank in the base or the
    /// patch.
    void keep_shortcuts(std::uint32_t number, Rank stored_at, bool is_in_patch) {
        const Rank rank = opened_.rank_at(number);
        const bool is_present = stored_at == rank;
        const Hierarchy& layer = below_.layer_of(stored_at);
        const Rank first = is_in_patch ? below_.base().node_count() : 0;
        for (const Direction direction : {Direction::forward, Direction::backward}) {
            const ArcList arcs{below_.record_at(stored_at), direction, layer.layout};
            Rank last = stored_at - first;
            std::uint32_t count = 0;
            for (const Arc arc : arcs) {
                const std::uint32_t position = count++;
                if (arc.other == last || !strict_.permits(layer.labels_of(arc))) continue;
                const std::int64_t back = arcs.record().expansion(arcs.number_of(position)).middle();
                const bool is_kept = back != 0 && is_intact(arcs.record().data() - back, is_in_patch);
                const bool is_in_core = rank >= below_.first_core_rank();
                if (!is_kept && !is_in_core) continue;
                const Rank other = below_.end_of(stored_at, arc);
                const std::uint32_t* other_number = opened_.numbers_.find(other);
                // An arc of the core is stored at both ends, and stays as it is unless both are opened.
                if (other_number == nullptr ? !is_present : !is_kept || first + arc.other < stored_at)
                    continue;
                last = arc.other;
                add(number, rank, direction, other_number,
                    {other, arcs.cost(position), false, is_in_patch, direction == Direction::forward,
                     arcs.number_of(position)});
            }
        }
    }

    void read_turns() {
        std::vector<NodeId> nodes(opened_.size());
        for (std::uint32_t number = 0; number < nodes.size(); ++number)
            nodes[number] = below_.node_at(opened_.rank_at(number));
        SparseMap<std::uint32_t> numbers;
        for (std::uint32_t number = 0; number < nodes.size(); ++number)
            numbers[index(nodes[number])] = number;
        for (std::uint32_t number = 0; number < nodes.size(); ++number)
            for (const Turn turn : graph_.turns_from(nodes[number])) {
                const std::uint32_t* head = numbers.find(index(turn.to));
                if (head == nullptr || *head == number ||
                    !filter_.permits(labels_across(graph_, nodes[number], turn)))
                    continue;
                if (const Cost cost = costing_.of(nodes[number]) + costing_.of(turn); cost.is_finite())
                    add(number, opened_.rank_at(number), Direction::forward, head,
                        {opened_.rank_at(*head), cost, true});
            }
    }

    /// Lists an arc at the node `number`, and at its other end if that is opened.
    void add(std::uint32_t number, Rank rank, Direction direction, const std::uint32_t* other_number,
             Link link) {
        links_.push_back({static_cast<std::uint32_t>(2 * number + index(direction)), link});
        link.other = rank;
        if (other_number != nullptr)
            links_.push_back(
                {static_cast<std::uint32_t>(2 * *other_number + index(opposite(direction))), link});
    }

    void sort_into_lists() {
        std::vector<std::uint32_t>& first = opened_.first_link_;
        first.resize(2 * opened_.size() + 2);
        for (const ListedLink& listed : links_) ++first[listed.list + 2];
        std::partial_sum(first.begin(), first.end(), first.begin());
        opened_.links_.resize(links_.size());
        for (const ListedLink& listed : links_) opened_.links_[first[listed.list + 1]++] = listed.link;
    }

    const PatchedHierarchy& below_;
    const Graph& graph_;
    const Filter& filter_;
    const Filter strict_;
    const Costing costing_;
    const Deadline& deadline_;
    OpenedGraph opened_;
    /// A shortcut knows its middle by the address of its record, so that is how the opened ones are looked
    /// up.
    SparseMap<bool, std::uint64_t> opened_records_;
    std::vector<ListedLink> links_;
};

Filter avoiding_outright(const Filter& filter, std::span<const Discouraged> discouraged) {
    Flags flags;
    for (const Discouraged& rule : discouraged) flags |= rule.flags;
    return filter.avoiding(flags);
}

std::shared_ptr<const OpenedGraph> OpenedGraph::open(const PatchedHierarchy& below, const Graph& graph,
                                                     const Filter& filter, const Penalties& penalties,
                                                     std::size_t max_nodes, const Deadline& deadline,
                                                     std::span<const NodeId> lagging) {
    const std::size_t changes = penalties.closures.size() + lagging.size();
    if ((changes > 0 && !below.base().has_extents()) || changes > max_nodes) return nullptr;
    Opener opener{below, graph, filter, penalties, deadline};
    if (below.patch() == nullptr && !penalties.discouraged.empty()) opener.open_discouraged(max_nodes);
    if (changes > 0) opener.open_changed(penalties.closures, lagging);
    if (!opener.close_upwards(max_nodes)) return nullptr;
    return std::make_shared<const OpenedGraph>(std::move(opener).link());
}

const OpenedGraph::Link& OpenedGraph::link_between(Rank tail, Rank head) const {
    return *std::ranges::min_element(links_at(tail, Direction::forward), {}, [&](const Link& link) {
        return link.other == head ? link.cost.weight : unreachable;
    });
}

void OpenedGraph::append_hops(const PatchedHierarchy& below, Rank tail, const Link& link,
                              std::vector<Hop>& hops) {
    if (link.is_turn) return hops.push_back({below.node_at(tail), below.node_at(link.other)});
    const auto in_layer = [&](Rank rank) { return link.is_in_patch ? rank : below.base_rank_at(rank); };
    const Rank from = in_layer(tail);
    const Rank to = in_layer(link.other);
    below.append_hops(from, to, link.is_at_tail ? from : to, link.number, hops);
}

}  // namespace sidestep
