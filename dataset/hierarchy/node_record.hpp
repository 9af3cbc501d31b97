#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <vector>

#include "dataset/hierarchy/arc.hpp"

namespace sidestep {

/// Everything that a `NodeRecord` holds about one arc.
struct ArcFields {
    Arc arc;
    SecondaryWeights secondary;
    /// 0 for an original arc. In a hierarchy, the number of bytes back to the middle node's record, in two's
    /// complement of 56 bits. Only a revised record, which may lie anywhere in memory, has a negative one.
    std::uint64_t middle;
    ShortcutChildren children;
};

/// A view of one node and its arcs, bit-packed with a width for each field that fits the node's largest
/// value. The layout is in docs/dataset.md. Leaving arcs come before entering ones, and each group is sorted
/// by the `NodeId` of the other end, then by weight.
///
/// Fields are read as unaligned words, so `padding` readable bytes must follow the last record.
class NodeRecord {
public:
    static constexpr std::size_t padding = 16;
    static constexpr std::size_t min_size = 11;

    /// Appends a record to `bytes`. The first `leaving` of `arcs` leave the node.
    static void append(NodeId node, std::span<const ArcFields> arcs, std::uint32_t leaving,
                       std::vector<std::byte>& bytes);
    /// The most that `append` adds to `bytes` at any moment.
    static constexpr std::size_t max_size(std::size_t arc_count) {
        return min_size + 2 * padding + arc_count * sizeof(ArcFields);
    }
    static constexpr std::uint64_t middle_field(std::int64_t bytes_back) {
        return static_cast<std::uint64_t>(bytes_back) & mask(56);
    }
    static NodeId node_in(const std::byte* record) { return load<NodeId>(record); }

    /// `base` is added to the other end of each arc.
    explicit NodeRecord(const std::byte* start, Rank base = 0)
        : start_{start}, rows_{start + min_size}, header_{load<std::uint64_t>(start + 4)}, base_{base} {
        leaving_ = header_ & 0xFF;
        count_ = header_ >> 8 & 0xFF;
        if (count_ != long_count) [[likely]]
            return;
        leaving_ = load<std::uint32_t>(rows_);
        count_ = load<std::uint32_t>(rows_ + 4);
        rows_ += 8;
    }

    const std::byte* data() const { return start_; }
    std::size_t size() const { return detail_rows() - start_ + (count_ * detail_bits() + 7) / 8; }
    /// Whether the header is one that `append` can write.
    bool is_well_formed() const;

    NodeId node() const { return node_in(start_); }
    std::uint32_t arc_count() const { return count_; }
    std::uint32_t leaving_count() const { return leaving_; }

    /// An iterator over the fields that searches read: other end, weight and labels. It computes its masks
    /// once.
    class Cursor {
    public:
        Cursor(const NodeRecord& record, std::uint32_t number)
            : row_{record.rows_ + number * record.row_size()},
              row_size_{record.row_size()},
              base_{record.base_},
              other_mask_{static_cast<Rank>(mask(record.width(other)))},
              weight_mask_{static_cast<Weight>(mask(record.width(weight)))},
              weight_shift_{static_cast<unsigned>(record.width(other))},
              labels_shift_{static_cast<unsigned>(32 - record.width(labels))} {}

        Arc operator*() const {
            const auto word = load<std::uint64_t>(row_);
            const std::uint64_t last = load<std::uint32_t>(row_ + row_size_ - 4);
            return {base_ + (static_cast<Rank>(word) & other_mask_),
                    static_cast<Weight>(word >> weight_shift_) & weight_mask_,
                    id_at<LabelsId>(last >> labels_shift_)};
        }
        void operator++() { row_ += row_size_; }
        bool operator==(const Cursor& end) const { return row_ == end.row_; }

    private:
        const std::byte* row_;
        std::size_t row_size_;
        Rank base_;
        Rank other_mask_;
        Weight weight_mask_;
        unsigned weight_shift_;
        unsigned labels_shift_;
    };

    Arc arc(std::uint32_t number) const { return *Cursor{*this, number}; }

    Cost cost(std::uint32_t number) const {
        const std::size_t first = width(middle) + 2 * width(child);
        const auto zigzag = static_cast<std::uint32_t>(detail(number, first, width(duration)));
        const Weight arc_weight = arc(number).weight;
        return {arc_weight, arc_weight + (zigzag >> 1 ^ (0 - (zigzag & 1))),
                static_cast<Length>(detail(number, first + width(duration), width(length)))};
    }

    /// Where an arc's middle and children lie, so that they can be prefetched and read later.
    struct Expansion {
        /// See `ArcFields::middle`.
        std::int64_t middle() const {
            return static_cast<std::int64_t>(bits_at(row, first_bit, middle_width) << 8) >> 8;
        }
        ShortcutChildren children() const {
            const std::uint64_t both = bits_at(row, first_bit + middle_width, std::size_t{2} * child_width);
            return {static_cast<std::uint16_t>(both & mask(child_width)),
                    static_cast<std::uint16_t>(both >> child_width)};
        }

        const std::byte* row;
        std::uint8_t first_bit;
        std::uint8_t middle_width;
        std::uint8_t child_width;
    };

    Expansion expansion(std::uint32_t number) const {
        const std::size_t first = number * detail_bits();
        return {detail_rows() + first / 8, static_cast<std::uint8_t>(first % 8),
                static_cast<std::uint8_t>(width(middle)), static_cast<std::uint8_t>(width(child))};
    }
    bool is_shortcut(std::uint32_t number) const { return expansion(number).middle() != 0; }

    ArcFields fields(std::uint32_t number) const {
        const Cost whole = cost(number);
        return {arc(number),
                {whole.duration, whole.length},
                middle_field(expansion(number).middle()),
                expansion(number).children()};
    }

private:
    /// Where the header keeps the width of a field.
    struct Field {
        unsigned shift;
        unsigned bits;
    };
    static constexpr Field other{16, 6}, weight{22, 5}, labels{27, 6};
    static constexpr Field middle{33, 6}, child{39, 5}, duration{44, 6}, length{50, 6};
    /// An arc count of this value means that the leaving and total counts follow the header, in 32 bits each.
    static constexpr std::uint32_t long_count = 0xFF;

    template <class Word>
    static Word load(const std::byte* at) {
        Word word;
        std::memcpy(&word, at, sizeof word);
        return word;
    }
    static constexpr std::uint64_t mask(std::size_t bits) { return (std::uint64_t{1} << bits) - 1; }
    static std::uint64_t bits_at(const std::byte* start, std::size_t first, std::size_t bits) {
        return load<std::uint64_t>(start + first / 8) >> first % 8 & mask(bits);
    }

    std::size_t width(Field field) const { return header_ >> field.shift & mask(field.bits); }
    std::size_t row_size() const { return (width(other) + width(weight) + width(labels) + 7) / 8; }
    const std::byte* detail_rows() const { return rows_ + count_ * row_size(); }
    std::size_t detail_bits() const {
        return width(middle) + 2 * width(child) + width(duration) + width(length);
    }
    std::uint64_t detail(std::uint32_t number, std::size_t offset, std::size_t bits) const {
        return bits_at(detail_rows(), number * detail_bits() + offset, bits);
    }

    const std::byte* start_;
    const std::byte* rows_;
    std::uint64_t header_;
    Rank base_;
    std::uint32_t leaving_;
    std::uint32_t count_;
};

/// The arcs of one node in one direction, as a view that yields them by value.
class ArcList {
public:
    /// The arcs that a search follows: the leaving ones forward, and the entering ones backward.
    ArcList(const NodeRecord& record, Direction direction, SecondaryLayout layout)
        : record_{record},
          first_{direction == Direction::forward ? 0 : record.leaving_count()},
          size_{(direction == Direction::forward ? record.leaving_count() : record.arc_count()) - first_},
          layout_{layout} {}

    std::uint32_t size() const { return size_; }
    Arc operator[](std::uint32_t position) const { return record_.arc(number_of(position)); }
    Cost cost(std::uint32_t position) const {
        return cost_in_layout(record_.cost(number_of(position)), layout_);
    }
    NodeRecord::Cursor begin() const { return {record_, first_}; }
    NodeRecord::Cursor end() const { return {record_, first_ + size_}; }

    const NodeRecord& record() const { return record_; }
    /// An arc's number in `record`.
    std::uint32_t number_of(std::uint32_t position) const { return first_ + position; }

private:
    NodeRecord record_;
    std::uint32_t first_;
    std::uint32_t size_;
    SecondaryLayout layout_;
};

}  // namespace sidestep
