#include "contractor/hierarchy_builder.hpp"

namespace sidestep {
namespace {

/// Turns drafts into records. Label sets are numbered in the order of their first use, which makes the ids
/// independent of thread timing.
class DraftTranslator {
public:
    DraftTranslator(const HierarchyData& data, HierarchyPacker& packer)
        : ranks_{data.ranks}, packer_{packer} {}

    /// Names the table that the next drafts refer to.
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

HierarchyBuilder::HierarchyBuilder(std::uint32_t node_count, const File* spill_file)
    : spill_file_{spill_file} {
    data_.ranks.assign(node_count, ~Rank{0});
    data_.rounds.assign(node_count, core_round);
}

void HierarchyBuilder::assign_ranks(const FinishedNodes& nodes) {
    for (const std::byte* draft : nodes.drafts())
        data_.ranks[index(NodeRecord::node_in(draft))] = next_rank_++;
}

void HierarchyBuilder::add_tile(const FinishedNodes& nodes, const LabelTable& labels) {
    assign_ranks(nodes);
    std::vector<std::byte> bytes;
    for (const std::byte* draft : nodes.drafts())
        bytes.insert(bytes.end(), draft, draft + NodeRecord{draft}.size());
    tiles_.push_back({spilled_bytes_, bytes.size(), {}, labels.values()});
    spilled_bytes_ += bytes.size();
    if (spill_file_ != nullptr)
        spill_file_->write_at(tiles_.back().offset, bytes);
    else
        tiles_.back().bytes.assign(bytes.begin(), bytes.end());
}

HierarchyData HierarchyBuilder::finish(const FinishedNodes& top, const FinishedNodes& core,
                                       const LabelTable& labels, const RecordSink& sink) && {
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

    for (SpilledTile& tile : tiles_) {
        std::vector<std::byte> bytes = std::move(tile.bytes);
        bytes.resize(tile.size + NodeRecord::padding);
        if (spill_file_ != nullptr) spill_file_->read_at(tile.offset, std::span{bytes}.first(tile.size));
        translator.use_labels(tile.label_sets);
        for (std::size_t at = 0; at < tile.size; at += NodeRecord{&bytes[at]}.size())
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
