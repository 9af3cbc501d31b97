#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/util/deadline.hpp"
#include "core/util/file.hpp"

// The container of a dataset's files: a header, a table of named arrays, and the arrays. See docs/dataset.md.

namespace sidestep {

/// The format version. Raise it only when an older reader would misread a file, not for a new section.
inline constexpr std::uint32_t dataset_format = 1;

/// A named array to be written. It borrows the name and the items.
struct Section {
    template <class Item>
    Section(std::string_view section_name, std::span<const Item> items)
        : name{section_name}, item_size{sizeof(Item)}, bytes{std::as_bytes(items)} {
        static_assert(std::has_unique_object_representations_v<Item>, "padding would make equal data differ");
    }

    std::string_view name;
    std::size_t item_size;
    std::span<const std::byte> bytes;
};

/// Writes a temporary file and renames it to `path`. The caller must exclude other writers of `path`.
void write_sections(const std::filesystem::path& path, std::span<const Section> sections);

/// An entry of the section table, as stored. `offset`, `size` and `item_size` are in bytes.
struct SectionEntry {
    std::array<char, 32> name;
    std::uint64_t offset;
    std::uint64_t size;
    std::uint64_t item_size;
    std::uint64_t checksum;
};

/// A file of sections, mapped into memory. Opening checks the header and the table, but not the arrays.
class SectionFile {
public:
    explicit SectionFile(const std::filesystem::path& path);

    /// The named array. Throws `Error` if it is missing or its item size differs.
    template <class Item>
    std::span<const Item> section(std::string_view name) const {
        const auto bytes = find(name, sizeof(Item));
        return {reinterpret_cast<const Item*>(bytes.data()), bytes.size() / sizeof(Item)};
    }

    std::uint64_t size() const { return bytes_.size(); }
    /// The checksum of the section table, which includes every section's checksum.
    std::uint64_t checksum() const { return checksum_; }
    void verify_checksums(const Deadline& deadline) const;
    void verify_checksum(std::string_view name) const { verify(entry_of(name), Deadline::never()); }

    [[noreturn]] void fail_as_damaged(std::string_view symptom) const;

private:
    const SectionEntry& entry_of(std::string_view name) const;
    void verify(const SectionEntry& entry, const Deadline& deadline) const;
    std::span<const std::byte> find(std::string_view name, std::size_t item_size) const;

    File file_;
    std::span<const std::byte> bytes_;
    std::vector<SectionEntry> table_;
    std::uint64_t checksum_ = 0;
};

}  // namespace sidestep
