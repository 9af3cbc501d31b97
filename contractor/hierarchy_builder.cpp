#include "contractor/hierarchy_builder.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>

namespace sidestep {
namespace {

std::vector<std::byte> drafts_of(const RemainingGraph& graph, std::span<const Removal> removals) {
    std::vector<std::byte> bytes;
    std::vector<ArcFields> arcs;
    for (const Removal& removal : removals) {
        arcs.clear();
        const ArcOrigin* origin = graph.origins(removal.vertex).data();
        for (const Arc& arc : graph.arcs(removal.vertex)) {
            arcs.push_back({{static_cast<Rank>(graph.node_at(arc.other)), arc.weight, arc.labels},
                            origin->secondary,
                            origin->middle == none<NodeId> ? 0 : index(origin->middle) + 1,
                            origin->children});
            ++origin;
        }
        NodeRecord::append(graph.node_at(removal.vertex), arcs,
                           static_cast<std::uint32_t>(graph.leaving(removal.vertex).size()), bytes);
    }
    bytes.resize(bytes.size() + NodeRecord::padding);
    return {bytes.begin(), bytes.end()};
}

/// Turns drafts into records. Label sets are numbered in the order of their first use, which makes the ids
/// independent of thread timing.
class DraftTranslator {
public:
    DraftTranslator(const HierarchyData& data, HierarchyPacker& packer)
        : ranks_{data.ranks}, packer_{packer} {}

    /// Sets the label table that the following drafts refer to.
    void use_labels(std::span<const Labels> label_sets) {
        draft_labels_ = label_sets;
        new_ids_.assign(label_sets.size(), none<LabelsId>);
    }

    LabelsId new_id_of(LabelsId draft_id) {
        LabelsId& id = new_ids_[index(draft_id)];
        if (id == none<LabelsId>) id = labels_.intern(draft_labels_[index(draft_id)]);
        return id;
    }

    void pack(const NodeRecord& draft) {
        arcs_.clear();
        for (std::uint32_t number = 0; number < draft.arc_count(); ++number) {
            ArcFields& fields = arcs_.emplace_back(draft.fields(number));
            fields.arc.other = ranks_[fields.arc.other];
            fields.arc.labels = new_id_of(fields.arc.labels);
            if (fields.middle != 0) fields.middle = ranks_[fields.middle - 1] + 1;
        }
        packer_.add(draft.node(), arcs_, draft.leaving_count());
    }

    const LabelTable& labels() const { return labels_; }

private:
    std::span<const Rank> ranks_;
    HierarchyPacker& packer_;
    LabelTable labels_;
    std::span<const Labels> draft_labels_;
    std::vector<LabelsId> new_ids_;
    std::vector<ArcFields> arcs_;
};

}  // namespace

void FinishedNodes::append(const RemainingGraph& graph, std::span<const Removal> removals) {
    constexpr std::size_t chunk_nodes = 256;
    const std::size_t first_chunk = chunks_.size();
    const std::size_t first_draft = drafts_.size();
    chunks_.resize(first_chunk + (removals.size() + chunk_nodes - 1) / chunk_nodes);
    drafts_.resize(first_draft + removals.size());
    tbb::parallel_for(first_chunk, chunks_.size(), [&](std::size_t chunk) {
        const std::size_t first = (chunk - first_chunk) * chunk_nodes;
        const std::size_t count = std::min(chunk_nodes, removals.size() - first);
        chunks_[chunk] = drafts_of(graph, removals.subspan(first, count));
        const std::byte* next = chunks_[chunk].data();
        for (const std::byte*& draft : std::span{drafts_}.subspan(first_draft + first, count)) {
            draft = next;
            next += NodeRecord{draft}.size();
        }
    });
}

/// The order of contraction is cut into bands, each an eighth the size of the one below, so that often
/// visited nodes stay together. Within a band, a node's sort key is the highest node id among itself and the
/// nodes of the band from which arcs lead up to it. That works since nodes that are near on the map have near
/// ids.
void FinishedNodes::sort_for_locality(std::span<std::uint32_t> positions) {
    const auto count = static_cast<std::uint32_t>(drafts_.size());
    std::vector<std::uint64_t> keys(count);
    for (std::uint32_t position = 0; position < count; ++position) {
        keys[position] = index(NodeRecord::node_in(drafts_[position]));
        positions[keys[position]] = position;
    }
    for (std::uint32_t begin = 0, end = 0; begin < count; begin = end) {
        end = count - (count - begin) / 8;
        for (std::uint32_t position = begin; position < end; ++position) {
            const NodeRecord draft{drafts_[position]};
            for (std::uint32_t arc = 0; arc < draft.arc_count(); ++arc)
                if (const std::uint32_t above = positions[draft.arc(arc).other]; above < end)
                    keys[above] = std::max(keys[above], keys[position]);
            keys[position] = keys[position] << 32 | position;
        }
        tbb::parallel_sort(keys.begin() + begin, keys.begin() + end);
    }
    std::vector<const std::byte*> sorted(count);
    for (std::uint32_t position = 0; position < count; ++position)
        sorted[position] = drafts_[static_cast<std::uint32_t>(keys[position])];
    drafts_ = std::move(sorted);
}

void FinishedNodes::sort_by_rank(std::span<const Rank> ranks) {
    std::ranges::sort(drafts_, {},
                      [&](const std::byte* draft) { return ranks[index(NodeRecord::node_in(draft))]; });
}

HierarchyBuilder::HierarchyBuilder(std::uint32_t node_count, const File* spill_file)
    : NodeSink{node_count}, spill_file_{spill_file} {
    data_.ranks.assign(node_count, ~Rank{0});
    data_.rounds.assign(node_count, core_round);
}

void HierarchyBuilder::assign_ranks(const FinishedNodes& nodes) {
    for (const std::byte* draft : nodes.drafts())
        data_.ranks[index(NodeRecord::node_in(draft))] = next_rank_++;
}

void HierarchyBuilder::add_cell(const FinishedNodes& nodes, const LabelTable& labels) {
    assign_ranks(nodes);
    std::vector<std::byte> bytes;
    for (const std::byte* draft : nodes.drafts())
        bytes.insert(bytes.end(), draft, draft + NodeRecord{draft}.size());
    cells_.push_back({spilled_bytes_, bytes.size(), {}, labels.values()});
    spilled_bytes_ += bytes.size();
    if (spill_file_ != nullptr)
        spill_file_->write_at(cells_.back().offset, bytes);
    else
        cells_.back().bytes.assign(bytes.begin(), bytes.end());
}

HierarchyData HierarchyBuilder::finish(const FinishedNodes& top, const FinishedNodes& core,
                                       const LabelTable& labels, const RecordSink& sink) && {
    ExtentTree::pack(
        static_cast<std::uint32_t>(data_.ranks.size()),
        [&](std::uint32_t node) {
            return NodeExtent{id_at<NodeId>(node), extents()[id_at<NodeId>(node)]};
        },
        data_.extent_entries, data_.extent_boxes);
    extents() = ExtentRecorder{0};
    assign_ranks(top);
    data_.core_start = {next_rank_};
    assign_ranks(core);

    std::uint64_t core_arc_count = 0;
    for (const std::byte* draft : core.drafts()) core_arc_count += NodeRecord{draft}.arc_count();
    HierarchyPacker packer{data_, core_arc_count, sink};
    DraftTranslator translator{data_, packer};
    translator.use_labels(labels.values());
    for (const std::byte* start : core.drafts()) {
        const NodeRecord draft{start};
        for (std::uint32_t arc = 0; arc < draft.leaving_count(); ++arc)
            translator.new_id_of(draft.arc(arc).labels);
    }

    for (SpilledCell& cell : cells_) {
        std::vector<std::byte> bytes = std::move(cell.bytes);
        bytes.resize(cell.size + NodeRecord::padding);
        if (spill_file_ != nullptr) spill_file_->read_at(cell.offset, std::span{bytes}.first(cell.size));
        translator.use_labels(cell.label_sets);
        for (std::size_t at = 0; at < cell.size; at += NodeRecord{&bytes[at]}.size())
            translator.pack(NodeRecord{&bytes[at]});
    }
    translator.use_labels(labels.values());
    for (const FinishedNodes* nodes : {&top, &core})
        for (const std::byte* draft : nodes->drafts()) translator.pack(NodeRecord{draft});
    packer.finish();
    data_.label_sets = translator.labels().values();
    return std::move(data_);
}

}  // namespace sidestep
