#include "contractor/revision.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/util/error.hpp"
#include "contractor/cells.hpp"
#include "contractor/contraction.hpp"

namespace sidestep {

/// Packs the drafts of the opened nodes as records of the revised hierarchy.
class Revision::Writer final : public NodeSink {
public:
    Writer(Revision& revision, const Hierarchy& below, const OpenedNodes& opened)
        : NodeSink{opened.size() + opened.kept().size()},
          revision_{revision},
          below_{below},
          opened_{opened},
          starts_(opened.size()) {
        revision.data_.label_sets.assign(below.label_sets.begin(), below.label_sets.end());
        for (std::size_t set = 0; set < below.label_sets.size(); ++set)
            label_ids_.try_emplace(below.label_sets[set], id_at<LabelsId>(set));
    }

    void sort(FinishedNodes& nodes) override { nodes.sort_by_rank(opened_.ranks()); }

    void add_cell(const FinishedNodes& nodes, const LabelTable& labels) override {
        std::vector<LabelsId> new_ids;
        for (const Labels& set : labels.values()) {
            const auto [entry, is_new] =
                label_ids_.try_emplace(set, id_at<LabelsId>(revision_.data_.label_sets.size()));
            if (is_new) revision_.data_.label_sets.push_back(set);
            new_ids.push_back(entry->second);
        }
        for (const std::byte* draft : nodes.drafts()) pack(NodeRecord{draft}, new_ids);
    }

    /// Lists the new records, and those that `below` revised and this does not.
    void index_records() {
        RevisedRecords& revised = revision_.revised_;
        std::vector<std::pair<Rank, const std::byte*>> all;
        for (std::size_t vertex = 0; vertex < starts_.size(); ++vertex)
            all.emplace_back(opened_.ranks()[vertex], starts_[vertex]);
        std::ranges::sort(all, {}, &decltype(all)::value_type::first);
        if (below_.revised != nullptr) {
            below_.revised->ranks.for_each([&](Rank rank) {
                if (!opened_.has_rank(rank)) all.emplace_back(rank, below_.start_of(rank));
            });
            std::ranges::inplace_merge(all, all.begin() + opened_.size(), {},
                                       &decltype(all)::value_type::first);
        }
        revised.starts.reserve(all.size());
        for (const auto& [rank, start] : all) {
            revised.ranks.push_back(rank);
            revised.starts.push_back(start);
        }
    }

    /// A kept shortcut that lost to another arc widens the extent of its middle.
    void pack_extents() {
        HierarchyData& data = revision_.data_;
        const auto extent_at = [&](std::uint32_t vertex) -> NodeExtent {
            const GridBox box = extents()[id_at<NodeId>(vertex)];
            if (vertex < opened_.size()) return {opened_.nodes()[vertex], box};
            return {box == GridBox::empty() ? NodeId{} : NodeRecord::node_in(start_of(vertex)), box};
        };
        ExtentTree::pack(opened_.size() + opened_.kept().size(), extent_at, data.extent_entries,
                         data.extent_boxes);
        if (below_.revised != nullptr) revision_.revised_.extents = below_.revised->extents;
        revision_.revised_.extents.push_back({data.extent_entries, data.extent_boxes});
    }

private:
    /// An arc whose other end is a rank.
    struct PlacedArc {
        ArcFields fields;
        /// Null for an original arc.
        const std::byte* middle;
    };

    const std::byte* start_of(std::size_t vertex) const {
        return vertex < opened_.size() ? starts_[vertex] : opened_.kept()[vertex - opened_.size()].middle;
    }

    void pack(const NodeRecord& draft, std::span<const LabelsId> new_ids) {
        const std::size_t vertex = index(draft.node());
        const Rank rank = opened_.ranks()[vertex];
        placed_.clear();
        std::uint32_t leaving = 0;
        for (const Direction direction : {Direction::forward, Direction::backward}) {
            leaving = static_cast<std::uint32_t>(placed_.size());
            const ArcList arcs{draft, direction, {}};
            for (std::uint32_t position = 0; position < arcs.size(); ++position) {
                ArcFields fields = draft.fields(arcs.number_of(position));
                fields.arc.other = opened_.ranks()[fields.arc.other];
                fields.arc.labels = new_ids[index(fields.arc.labels)];
                placed_.push_back({fields, fields.middle == 0 ? nullptr : start_of(fields.middle - 1)});
            }
            if (rank >= below_.first_core_rank()) merge_unchanged_core_arcs(rank, direction, leaving);
        }

        std::vector<std::byte>& chunk = chunk_with_room_for(NodeRecord::max_size(placed_.size()));
        starts_[vertex] = chunk.data() + chunk.size();
        fields_.clear();
        for (const PlacedArc& arc : placed_) {
            ArcFields& fields = fields_.emplace_back(arc.fields);
            fields.arc.other -= below_.base_of(rank);
            if (arc.middle != nullptr)
                fields.middle = NodeRecord::middle_field(reinterpret_cast<std::intptr_t>(starts_[vertex]) -
                                                         reinterpret_cast<std::intptr_t>(arc.middle));
        }
        NodeRecord::append(opened_.nodes()[vertex], fields_, leaving, chunk);
    }

    /// Merges the arcs to nodes of the core that are not opened into the list that begins at `first`.
    void merge_unchanged_core_arcs(Rank rank, Direction direction, std::uint32_t first) {
        const auto new_end = static_cast<std::ptrdiff_t>(placed_.size());
        const ArcList arcs = below_.arcs_at(rank, direction);
        for (std::uint32_t position = 0; position < arcs.size(); ++position) {
            if (opened_.has_rank(arcs[position].other)) continue;
            const std::uint32_t number = arcs.number_of(position);
            const std::int64_t back = arcs.record().expansion(number).middle();
            placed_.push_back(
                {arcs.record().fields(number), back == 0 ? nullptr : arcs.record().data() - back});
        }
        std::ranges::inplace_merge(
            placed_.begin() + first, placed_.begin() + new_end, placed_.end(), {},
            [&](const PlacedArc& arc) { return below_.node_at(arc.fields.arc.other); });
    }

    std::vector<std::byte>& chunk_with_room_for(std::size_t size) {
        constexpr std::size_t chunk_size = 1 << 18;
        auto& chunks = revision_.chunks_;
        if (chunks.empty() || chunks.back().capacity() - chunks.back().size() < size)
            chunks.emplace_back().reserve(std::max(size, chunk_size));
        return chunks.back();
    }

    Revision& revision_;
    const Hierarchy& below_;
    const OpenedNodes& opened_;
    /// The new record of each vertex.
    std::vector<const std::byte*> starts_;
    std::unordered_map<Labels, LabelsId, Labels::Hash> label_ids_;
    std::vector<PlacedArc> placed_;
    std::vector<ArcFields> fields_;
};

Revision::Revision(const Hierarchy& below, const MetricGraph& metric, const ChangedNodes& changed,
                   const Deadline& deadline)
    : revised_{IdPositions{below.node_count()}}, hierarchy_{below} {
    const OpenedNodes opened{below, metric, changed, deadline};
    Writer writer{*this, below, opened};
    const ContractOptions options{.degree_limit = 0,
                                  .fixed_ranks = opened.ranks(),
                                  .first_core_rank = below.first_core_rank(),
                                  .deadline = deadline};
    const GraphSource source{
        opened.size(), [&](std::uint32_t begin, std::uint32_t end) { return opened.arcs_from(begin, end); }};
    Contraction top{contract_cells(source, options, writer, [](double) {}).overlay, options, writer, 0};
    FinishedNodes finished;
    while (top.graph().size() > 0 && top.contract_round(finished)) {
    }
    std::vector<Removal> core(top.graph().size());
    for (Vertex vertex = 0; vertex < core.size(); ++vertex) {
        core[vertex].vertex = vertex;
        if (opened.ranks()[index(top.graph().node_at(vertex))] < below.first_core_rank())
            throw Error{"a node has too many arcs under these speeds; contract with a lower --degree-limit"};
    }
    finished.append(top.graph(), core);
    writer.sort(finished);
    writer.add_cell(finished, top.labels());
    writer.index_records();
    writer.pack_extents();

    hierarchy_.revised = &revised_;
    hierarchy_.label_sets = data_.label_sets;
    if (!core.empty()) unpack_core();
}

void Revision::unpack_core() {
    data_.first_core_arc = {0};
    data_.core_arcs.reserve(hierarchy_.core_arcs.size() * 17 / 16);
    data_.core_secondary_weights.reserve(data_.core_arcs.capacity());
    for (Rank rank = hierarchy_.first_core_rank(); rank < hierarchy_.node_count(); ++rank) {
        const NodeRecord record = hierarchy_.record_at(rank);
        for (const std::uint32_t count : {record.leaving_count(), record.arc_count()})
            data_.first_core_arc.push_back(data_.core_arcs.size() + count);
        for (std::uint32_t number = 0; number < record.arc_count(); ++number) {
            const Cost cost = record.cost(number);
            data_.core_arcs.push_back(record.arc(number));
            data_.core_secondary_weights.push_back({cost.duration, cost.length});
        }
    }
    hierarchy_.first_core_arc = data_.first_core_arc;
    hierarchy_.core_arcs = data_.core_arcs;
    hierarchy_.core_secondary_weights = data_.core_secondary_weights;
}

}  // namespace sidestep
