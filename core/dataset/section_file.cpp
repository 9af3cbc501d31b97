#include "core/dataset/section_file.hpp"

#include <fcntl.h>
#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>

#include <algorithm>
#include <bit>

#include "core/util/error.hpp"

namespace sidestep {
namespace {

static_assert(std::endian::native == std::endian::little, "datasets are little-endian");

struct FileHeader {
    std::array<char, 8> magic{'S', 'I', 'D', 'E', 'S', 'T', 'E', 'P'};
    std::uint32_t format = dataset_format;
    std::uint32_t section_count = 0;
    std::uint64_t table_checksum = 0;
};

constexpr std::uint64_t section_alignment = 64;

constexpr std::array<std::byte, section_alignment> zero_padding{};

constexpr std::uint64_t aligned(std::uint64_t offset) {
    return (offset + section_alignment - 1) / section_alignment * section_alignment;
}

std::uint64_t checksum_of(std::span<const std::byte> bytes) {
    return XXH3_64bits(bytes.data(), bytes.size());
}

std::string_view name_in(const SectionEntry& entry) {
    return {entry.name.begin(), std::ranges::find(entry.name, '\0')};
}

void write_contents(const File& file, std::span<const Section> sections) {
    std::vector<SectionEntry> table;
    std::uint64_t offset = aligned(sizeof(FileHeader) + sections.size() * sizeof(SectionEntry));
    for (const Section& section : sections) {
        SectionEntry entry{{}, offset, section.bytes.size(), section.item_size, checksum_of(section.bytes)};
        section.name.copy(entry.name.data(), entry.name.size());
        file.write_at(offset, section.bytes);
        const std::uint64_t end = offset + entry.size;
        offset = aligned(end);
        file.write_at(end, std::span{zero_padding}.first(offset - end));
        table.push_back(entry);
    }
    const auto table_bytes = std::as_bytes(std::span{table});
    const FileHeader header{.section_count = static_cast<std::uint32_t>(table.size()),
                            .table_checksum = checksum_of(table_bytes)};
    file.write_at(sizeof header, table_bytes);
    file.write_at(0, std::as_bytes(std::span{&header, 1}));
    file.sync();
}

}  // namespace

void write_sections(const std::filesystem::path& path, std::span<const Section> sections) {
    const std::filesystem::path temporary = path.string() + ".partial";
    std::error_code failure;
    try {
        write_contents(File{temporary, O_WRONLY | O_CREAT | O_TRUNC}, sections);
        std::filesystem::rename(temporary, path, failure);
        if (failure) throw Error{"cannot replace {}: {}", path.string(), failure.message()};
    } catch (...) {
        std::filesystem::remove(temporary, failure);
        throw;
    }
    File{path.parent_path(), O_RDONLY | O_DIRECTORY}.sync();
}

SectionFile::SectionFile(const std::filesystem::path& path) : file_{path, O_RDONLY}, bytes_{file_.map()} {
    FileHeader header;
    if (size() < sizeof header) fail_as_damaged("it is cut short");
    file_.read_at(0, std::as_writable_bytes(std::span{&header, 1}));
    if (header.magic != FileHeader{}.magic) fail_as_damaged("it is not a Sidestep file");
    if (header.format > dataset_format)
        throw Error{
            "{} is from a newer version of Sidestep: it has format {}, and this version reads up to {}. "
            "Upgrade, or prepare the map again",
            path.string(), header.format, dataset_format};
    if (header.format == 0) fail_as_damaged("its header was altered");
    if (header.section_count > (size() - sizeof header) / sizeof(SectionEntry))
        fail_as_damaged("it is cut short");

    table_.resize(header.section_count);
    file_.read_at(sizeof header, std::as_writable_bytes(std::span{table_}));
    checksum_ = checksum_of(std::as_bytes(std::span{table_}));
    if (checksum_ != header.table_checksum) fail_as_damaged("its table of sections fails its checksum");
    for (const SectionEntry& entry : table_)
        if (entry.offset > size() || entry.size > size() || aligned(entry.offset + entry.size) > size())
            fail_as_damaged("it is cut short");
}

const SectionEntry& SectionFile::entry_of(std::string_view name) const {
    const auto entry = std::ranges::find(table_, name, name_in);
    if (entry == table_.end()) fail_as_damaged(fmt::format("it lacks the section {}", name));
    return *entry;
}

std::span<const std::byte> SectionFile::find(std::string_view name, std::size_t item_size) const {
    const SectionEntry& entry = entry_of(name);
    if (entry.size == 0) return {};
    if (entry.item_size != item_size || entry.size % item_size != 0 || entry.offset % section_alignment != 0)
        fail_as_damaged(fmt::format("its section {} has the wrong shape", name));
    return bytes_.subspan(entry.offset, entry.size);
}

void SectionFile::verify_checksums(const Deadline& deadline) const {
    for (const SectionEntry& entry : table_) verify(entry, deadline);
}

void SectionFile::verify(const SectionEntry& entry, const Deadline& deadline) const {
    // Reading through the mapping would leave every page counted against this process.
    std::vector<std::byte> buffer(std::min<std::uint64_t>(entry.size, 1 << 18));
    XXH3_state_t state{};
    XXH3_64bits_reset(&state);
    for (std::uint64_t done = 0; done < entry.size; done += buffer.size()) {
        deadline.check();
        const std::span chunk{buffer.data(), std::min<std::uint64_t>(buffer.size(), entry.size - done)};
        file_.read_at(entry.offset + done, chunk);
        XXH3_64bits_update(&state, chunk.data(), chunk.size());
    }
    if (XXH3_64bits_digest(&state) != entry.checksum)
        fail_as_damaged(fmt::format("its section {} fails its checksum", name_in(entry)));
    std::array<std::byte, section_alignment> padding{};
    const std::uint64_t end = entry.offset + entry.size;
    file_.read_at(end, std::span{padding}.first(aligned(end) - end));
    if (padding != zero_padding)
        fail_as_damaged(fmt::format("it was altered after its section {}", name_in(entry)));
}

void SectionFile::fail_as_damaged(std::string_view symptom) const {
    throw Error{"{} is damaged: {}. Copy the dataset again, or prepare it again", file_.path().string(),
                symptom};
}

}  // namespace sidestep
