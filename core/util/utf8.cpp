#include "core/util/utf8.hpp"

#include <utf8.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iterator>

#include "core/util/error.hpp"

namespace sidestep {
namespace {

std::string utf8_of_utf16(std::string_view bytes, bool is_big_endian) {
    std::u16string units(bytes.size() / 2, 0);
    const std::size_t high = is_big_endian ? 0 : 1;
    for (std::size_t at = 0; at < units.size(); ++at)
        units[at] = static_cast<unsigned char>(bytes[2 * at + high]) << 8 |
                    static_cast<unsigned char>(bytes[2 * at + 1 - high]);
    std::string text;
    for (const char16_t* unit = units.c_str(); unit != units.c_str() + units.size();) {
        // utfcpp gives up at an unpaired surrogate, so that is encoded as it is, for `valid_utf8` to replace.
        const bool is_pair = (unit[0] & 0xFC00) == 0xD800 && (unit[1] & 0xFC00) == 0xDC00;
        if (is_pair)
            utf8::unchecked::utf16to8(unit, unit + 2, std::back_inserter(text));
        else
            utf8::unchecked::append(*unit, std::back_inserter(text));
        unit += is_pair ? 2 : 1;
    }
    return text;
}

/// Text in that encoding has bytes that are not UTF-8, and hardly ever a run that is.
bool is_windows_1252(std::string_view text) {
    const auto is_high = [](unsigned char byte) { return byte >= 0x80; };
    const std::size_t first_high = std::ranges::find_if(text, is_high) - text.begin();
    return utf8::find_invalid(text) == first_high;
}

std::string utf8_of_windows_1252(std::string_view text) {
    // The bytes 0x80 to 0x9F. All others have the number of their character.
    constexpr std::u16string_view specials = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(specials.size() == 32);
    std::string converted;
    for (const unsigned char byte : text)
        utf8::append(byte / 32 == 4 ? specials[byte % 32] : char16_t{byte}, std::back_inserter(converted));
    return converted;
}

}  // namespace

std::string valid_utf8(std::string_view text) {
    // `utf8::replace_invalid` would give one U+FFFD for a whole bad sequence, and not one for each byte.
    std::string valid;
    for (std::size_t bad = 0; (bad = utf8::find_invalid(text)) != std::string_view::npos;
         text.remove_prefix(bad + 1))
        valid.append(text.substr(0, bad)).append("\uFFFD");
    return valid.append(text);
}

std::string read_text_file(const std::filesystem::path& path) {
    std::ifstream file{path, std::ios::binary};
    std::string text;
    for (std::array<char, 1 << 16> block; file.read(block.data(), block.size()).gcount() > 0;)
        text.append(block.data(), file.gcount());
    if (!file.eof()) throw Error{"cannot read {}: {}", path.string(), std::strerror(errno)};
    return decoded_text(std::move(text));
}

std::string decoded_text(std::string text) {
    // UTF-16 without a byte order mark is recognised by the zero byte of its first character.
    if (text.size() >= 2) {
        const bool is_big_endian = text.starts_with("\xFE\xFF") || text[0] == '\0';
        if (is_big_endian || text.starts_with("\xFF\xFE") || text[1] == '\0')
            text = utf8_of_utf16(text, is_big_endian);
    }
    if (is_windows_1252(text)) return utf8_of_windows_1252(text);
    constexpr std::string_view mark = "\uFEFF";
    return valid_utf8(std::string_view{text}.substr(text.starts_with(mark) ? mark.size() : 0));
}

}  // namespace sidestep
