#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace sidestep {

/// A set of ids that tells each one's position among them in constant time. It is a bitmap with counts, in
/// pages, so a few ids take little memory however large they are.
class IdPositions {
public:
    static constexpr std::uint32_t absent = ~std::uint32_t{0};

    /// All ids lie below `end`.
    explicit IdPositions(std::size_t end) : page_starts_(end / ids_per_page + 1), words_(words_per_page) {}

    /// `id` must be larger than those before it.
    void push_back(std::size_t id) {
        std::uint32_t& start = page_starts_[id / ids_per_page];
        if (start == 0) {
            start = static_cast<std::uint32_t>(words_.size());
            words_.resize(words_.size() + words_per_page);
        }
        Word& word = words_[start + id / ids_per_word % words_per_page];
        if (word.bits == 0) word.first = size_;
        word.bits |= 1U << id % ids_per_word;
        ++size_;
    }

    std::uint32_t size() const { return size_; }
    /// How many of the ids are smaller than `id`, or `absent` if it is not one of them.
    std::uint32_t find(std::size_t id) const {
        const Word word = words_[page_starts_[id / ids_per_page] + id / ids_per_word % words_per_page];
        const std::uint32_t bit = 1U << id % ids_per_word;
        return (word.bits & bit) == 0 ? absent : word.first + std::popcount(word.bits & (bit - 1));
    }
    bool has(std::size_t id) const { return find(id) != absent; }

    /// Calls `visit(std::uint32_t id)` for each id, in rising order.
    void for_each(auto&& visit) const {
        for (std::size_t page = 0; page < page_starts_.size(); ++page)
            for (std::size_t word = 0; word < words_per_page && page_starts_[page] != 0; ++word)
                for (std::uint32_t bits = words_[page_starts_[page] + word].bits; bits != 0; bits &= bits - 1)
                    visit(static_cast<std::uint32_t>(page * ids_per_page + word * ids_per_word +
                                                     std::countr_zero(bits)));
    }

private:
    static constexpr std::size_t ids_per_word = 32;
    static constexpr std::size_t words_per_page = 64;
    static constexpr std::size_t ids_per_page = ids_per_word * words_per_page;

    struct Word {
        std::uint32_t bits = 0;
        /// The position of its lowest id.
        std::uint32_t first = 0;
    };

    /// Pages with no id share the first, which is empty.
    std::vector<std::uint32_t> page_starts_;
    std::vector<Word> words_;
    std::uint32_t size_ = 0;
};

}  // namespace sidestep
