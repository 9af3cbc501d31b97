#include "dataset/hierarchy/node_record.hpp"

#include <bit>

namespace sidestep {
namespace {

/// Writes fields one after another, lowest bit first. It stores whole words, so it needs 8 spare bytes.
class BitWriter {
public:
    explicit BitWriter(std::byte* start) : next_{start} {}

    /// `value` must fit in `bits`, which is at most 56.
    void write(std::uint64_t value, std::size_t bits) {
        word_ |= value << used_;
        used_ += bits;
        std::memcpy(next_, &word_, sizeof word_);
        next_ += used_ / 8;
        word_ >>= used_ / 8 * 8;
        used_ %= 8;
    }

private:
    std::byte* next_;
    std::uint64_t word_ = 0;
    std::size_t used_ = 0;
};

/// The duration less the weight, zigzag-encoded: the sign is in the lowest bit. Most arcs have 0.
std::uint32_t zigzag_duration(const ArcFields& fields) {
    const std::uint32_t difference = fields.secondary.duration - fields.arc.weight;
    return difference << 1 ^ (0 - (difference >> 31));
}

}  // namespace

void NodeRecord::append(NodeId node, std::span<const ArcFields> arcs, std::uint32_t leaving,
                        std::vector<std::byte>& bytes) {
    ArcFields all{.arc = {.other = 1}};
    for (const ArcFields& fields : arcs) {
        all.arc.other |= fields.arc.other;
        all.arc.weight |= fields.arc.weight;
        all.arc.labels = std::max(all.arc.labels, fields.arc.labels);
        all.secondary.duration |= zigzag_duration(fields);
        all.secondary.length |= fields.secondary.length;
        all.middle |= fields.middle;
        all.children.leaving |= fields.children.entering | fields.children.leaving;
    }
    const auto width_for = [](Field field, std::uint64_t value) {
        return static_cast<std::uint64_t>(std::bit_width(value)) << field.shift;
    };
    const bool is_long = arcs.size() >= long_count;
    const std::uint64_t header =
        (is_long ? long_count << 8 : arcs.size() << 8 | leaving) | width_for(other, all.arc.other) |
        width_for(weight, all.arc.weight) | width_for(labels, index(all.arc.labels)) |
        width_for(middle, all.middle) | width_for(child, all.children.leaving) |
        width_for(duration, all.secondary.duration) | width_for(length, all.secondary.length);

    const std::size_t first = bytes.size();
    bytes.resize(first + max_size(arcs.size()));
    BitWriter writer{&bytes[first]};
    writer.write(index(node), 32);
    writer.write(header, 56);
    if (is_long) {
        writer.write(leaving, 32);
        writer.write(arcs.size(), 32);
    }

    const NodeRecord record{&bytes[first]};
    const std::size_t gap =
        8 * record.row_size() - record.width(other) - record.width(weight) - record.width(labels);
    for (const ArcFields& fields : arcs) {
        writer.write(fields.arc.other, record.width(other));
        writer.write(fields.arc.weight, record.width(weight) + gap);
        writer.write(index(fields.arc.labels), record.width(labels));
    }
    for (const ArcFields& fields : arcs) {
        writer.write(fields.middle, record.width(middle));
        writer.write(fields.children.entering | std::uint64_t{fields.children.leaving} << record.width(child),
                     2 * record.width(child));
        writer.write(zigzag_duration(fields), record.width(duration));
        writer.write(fields.secondary.length, record.width(length));
    }
    bytes.resize(first + record.size());
}

bool NodeRecord::is_well_formed() const {
    return leaving_ <= count_ && width(other) >= 1 && width(middle) <= 56 && width(child) <= 16 &&
           std::max({width(other), width(labels), width(duration), width(length)}) <= 32;
}

}  // namespace sidestep
