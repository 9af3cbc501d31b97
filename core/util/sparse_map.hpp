#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace sidestep {

/// What a search knows of the nodes that it has met, by their numbers. Its memory follows the search and not
/// the graph, so it stays in the cache, and a thread costs the same on a planet as on a town. It keeps its
/// room from one search to the next.
template <class Value>
class SparseMap {
public:
    std::size_t size() const noexcept { return used_.size(); }

    /// `Value{}` if there is none.
    const Value& at(std::uint32_t key) const noexcept { return slots_[place_of(key)].value; }

    const Value* find(std::uint32_t key) const noexcept {
        const Slot& slot = slots_[place_of(key)];
        return slot.key == key ? &slot.value : nullptr;
    }

    Value* find(std::uint32_t key) noexcept { return const_cast<Value*>(std::as_const(*this).find(key)); }

    /// Adds `Value{}` if need be, which may move the other values.
    Value& operator[](std::uint32_t key) {
        const std::uint32_t place = place_of(key);
        return slots_[place].key == key ? slots_[place].value : insert(key, place);
    }

    /// The key that was added as number `number`, counting from 0.
    std::uint32_t key_at(std::size_t number) const { return slots_[used_[number]].key; }

    void clear() {
        // One vast search must not leave every later one scattered over a vast table.
        if (slots_.size() > most_idle_slots && used_.size() * 64 < slots_.size()) *this = {};
        for (const std::uint32_t place : used_) slots_[place] = {};
        used_.clear();
    }

private:
    static constexpr std::uint32_t vacant = ~std::uint32_t{0};
    static constexpr unsigned initial_bits = 10;
    static constexpr std::size_t most_idle_slots = 1 << 18;

    struct Slot {
        std::uint32_t key = vacant;
        Value value{};
    };

    std::uint32_t place_of(std::uint32_t key) const noexcept {
        std::uint32_t place = key * 0x9E37'79B1U >> shift_;
        // Whether the key is here is a coin toss, but the slot is seldom another's. So one test asks only
        // that.
        while (std::min(slots_[place].key ^ key, slots_[place].key ^ vacant) != 0)
            place = (place + 1) & mask_;
        return place;
    }

    Value& insert(std::uint32_t key, std::uint32_t place) {
        if (used_.size() > (mask_ < most_idle_slots ? mask_ / 8 : mask_ / 2)) [[unlikely]] {
            grow();
            place = place_of(key);
        }
        used_.push_back(place);
        slots_[place].key = key;
        return slots_[place].value;
    }

    [[gnu::noinline]] void grow() {
        std::vector<Slot> old(2 * slots_.size());
        old.swap(slots_);
        --shift_;
        mask_ = 2 * mask_ + 1;
        for (std::uint32_t& place : used_) {
            const Slot& slot = old[place];
            place = place_of(slot.key);
            slots_[place] = slot;
        }
    }

    std::vector<Slot> slots_ = std::vector<Slot>(1 << initial_bits);
    std::vector<std::uint32_t> used_;
    std::uint32_t mask_ = (1 << initial_bits) - 1;
    unsigned shift_ = 32 - initial_bits;
};

}  // namespace sidestep
