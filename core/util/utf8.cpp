#include "core/util/utf8.hpp"

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "core/util/error.hpp"

namespace sidestep {
namespace {

void append_utf8(char32_t code, std::string& text) {
    constexpr std::array<char32_t, 4> first_marks{0, 0xC0, 0xE0, 0xF0};
    int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(first_marks[following] | code >> 6 * following);
    while (following-- > 0) text += static_cast<char>(0x80 | (code >> 6 * following & 0x3F));
}

std::string utf8_of_utf16(std::string_view bytes, bool is_big_endian) {
    const auto unit_at = [&](std::size_t at) -> char32_t {
        return static_cast<unsigned char>(bytes[at + (is_big_endian ? 0 : 1)]) << 8 |
               static_cast<unsigned char>(bytes[at + (is_big_endian ? 1 : 0)]);
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t code = unit_at(at);
        if ((code & 0xFC00) == 0xD800 && at + 3 < bytes.size() && (unit_at(at + 2) & 0xFC00) == 0xDC00) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(at) & 0x3FF));
        }
        append_utf8(code, text);
    }
    return text;
}

}  // namespace

std::size_t utf8_character_size(std::string_view text) noexcept {
    const auto byte = [&](std::size_t at) {
        return at < text.size() ? static_cast<unsigned char>(text[at]) : 0;
    };
    const int first = byte(0);
    if (first < 0x80) return 1;
    // The second byte's range rules out overlong forms, surrogates and codes past U+10FFFF.
    const int least = first == 0xE0 ? 0xA0 : first == 0xF0 ? 0x90 : 0x80;
    const int most = first == 0xED ? 0x9F : first == 0xF4 ? 0x8F : 0xBF;
    if (first < 0xC2 || first > 0xF4 || byte(1) < least || byte(1) > most) return 0;
    const std::size_t size = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    for (std::size_t at = 2; at < size; ++at)
        if ((byte(at) & 0xC0) != 0x80) return 0;
    return size;
}

std::string valid_utf8(std::string_view text) {
    std::string valid;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t size = utf8_character_size(text.substr(at));
        at += size;
        if (size > 0) continue;
        valid.append(text.substr(0, at)).append("\uFFFD");
        text.remove_prefix(at + 1);
        at = 0;
    }
    return valid.append(text);
}

std::string printable(std::string_view text) {
    constexpr std::size_t most_bytes = 80;
    std::string line = valid_utf8(text.substr(0, most_bytes));
    for (char& letter : line)
        if (static_cast<unsigned char>(letter) < ' ' || letter == '\x7F') letter = ' ';
    // Terminals obey U+0080 to U+009F too.
    for (std::size_t at = 0; (at = line.find('\xC2', at)) != std::string::npos; ++at)
        if (static_cast<unsigned char>(line[at + 1]) < 0xA0) line.replace(at, 2, " ");
    return text.size() > most_bytes ? line + "…" : line;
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
    // Without a mark, UTF-16 shows in the zero half of its first letter.
    if (text.size() >= 2) {
        const bool is_big_endian = text.starts_with("\xFE\xFF") || text[0] == '\0';
        if (is_big_endian || text.starts_with("\xFF\xFE") || text[1] == '\0')
            text = utf8_of_utf16(text, is_big_endian);
    }
    constexpr std::string_view mark = "\uFEFF";
    return valid_utf8(std::string_view{text}.substr(text.starts_with(mark) ? mark.size() : 0));
}

}  // namespace sidestep
