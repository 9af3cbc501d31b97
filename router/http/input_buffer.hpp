#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace sidestep {

/// A connection's received and unparsed bytes. The buffer grows while reads fill it, and shrinks when
/// drained.
class InputBuffer {
public:
    std::string_view unread() const { return {bytes_.data() + begin_, end_ - begin_}; }
    void keep_last(std::size_t count) { begin_ = end_ - count; }

    /// Room for the next read, valid until the next call.
    std::span<char> make_room() {
        const bool was_filled = end_ == bytes_.size();
        if (begin_ > 0) std::copy(bytes_.data() + begin_, bytes_.data() + end_, bytes_.data());
        end_ -= std::exchange(begin_, 0);
        if (end_ == bytes_.size() || (was_filled && bytes_.size() < bulk_size))
            bytes_.resize(2 * bytes_.size());
        else if (end_ == 0 && !was_filled && bytes_.size() > default_size)
            bytes_ = std::vector<char>(default_size);
        return std::span{bytes_}.subspan(end_);
    }
    void add(std::size_t count) { end_ += count; }

private:
    static constexpr std::size_t default_size = 2'048;
    static constexpr std::size_t bulk_size = 65'536;

    std::vector<char> bytes_ = std::vector<char>(default_size);
    std::size_t begin_ = 0;
    std::size_t end_ = 0;
};

}  // namespace sidestep
