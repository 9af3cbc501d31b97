#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "base/util/deadline.hpp"
#include "base/util/file.hpp"

// The container of a dataset's files: a header, named arrays, and a table of them. See docs/dataset.md.

namespace sidestep {

/// The format that is written. Raise it only when an older reader would misread a file, not for a new
/// section.
inline constexpr std::uint32_t dataset_format = 3;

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

/// An entry of the section table, as stored. `offset`, `size` and `item_size` are in bytes.
struct SectionEntry {
    std::array<char, 32> name;
    std::uint64_t offset;
    std::uint64_t size;
    std::uint64_t item_size;
    std::uint64_t checksum;
};

/// Writes sections one after another to a temporary file, which `commit` renames. The caller must exclude
/// other writers of the path.
class SectionWriter {
public:
    explicit SectionWriter(const std::filesystem::path& path);
    SectionWriter(const SectionWriter&) = delete;
    SectionWriter& operator=(const SectionWriter&) = delete;
    /// Removes the temporary file, unless it was committed.
    ~SectionWriter();

    /// Starts a section with the items of `section`, and ends the one before.
    void add(const Section& section);
    /// Starts a section with no items yet.
    template <class Item>
    void begin(std::string_view name) {
        add({name, std::span<const Item>{}});
    }
    /// Extends the last section. Writes are buffered, so the pieces may be small.
    void append(std::span<const std::byte> bytes);

    void commit();

private:
    struct Checksum;

    void flush();
    void end_section();

    std::filesystem::path path_;
    File file_;
    std::vector<SectionEntry> table_;
    std::vector<std::byte> buffer_;
    std::unique_ptr<Checksum> checksum_;
    std::uint64_t end_;
    bool is_committed_ = false;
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

    bool has(std::string_view name) const;
    /// The named array, or an empty one if the file has no such section.
    template <class Item>
    std::span<const Item> optional_section(std::string_view name) const {
        return has(name) ? section<Item>(name) : std::span<const Item>{};
    }
    /// As `optional_section`, after a test of its checksum.
    template <class Item>
    std::span<const Item> verified_section(std::string_view name) const {
        if (has(name) && !replaced_.contains(name)) verify_checksum(name);
        return optional_section<Item>(name);
    }

    /// Makes readers find `section` in place of any stored one of that name. `owner` keeps its bytes alive.
    /// The file does not change, and checksums still cover what is stored.
    void replace(const Section& section, std::shared_ptr<const void> owner = {});

    /// The stored format, from 1 to `dataset_format`. The two files of a dataset can have different formats.
    std::uint32_t format() const { return format_; }
    std::uint64_t size() const { return bytes_.size(); }
    /// The checksum of the section table, which includes every section's checksum.
    std::uint64_t checksum() const { return checksum_; }
    void drop_resident_pages() const { file_.drop_resident_pages(); }
    void verify_checksums(const Deadline& deadline) const;
    void verify_checksum(std::string_view name) const { verify(entry_of(name), Deadline::never()); }

    [[noreturn]] void fail_as_damaged(std::string_view symptom) const;

private:
    struct Replacement {
        std::size_t item_size;
        std::span<const std::byte> bytes;
        std::shared_ptr<const void> owner;
    };

    const SectionEntry& entry_of(std::string_view name) const;
    void verify(const SectionEntry& entry, const Deadline& deadline) const;
    std::span<const std::byte> find(std::string_view name, std::size_t item_size) const;

    File file_;
    std::span<const std::byte> bytes_;
    std::vector<SectionEntry> table_;
    std::map<std::string, Replacement, std::less<>> replaced_;
    std::uint64_t checksum_ = 0;
    std::uint32_t format_ = 0;
};

}  // namespace sidestep
