#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>

#include "core/dataset/section_file.hpp"
#include "core/graph/catalog.hpp"
#include "core/graph/graph.hpp"
#include "core/hierarchy/hierarchy.hpp"
#include "core/util/deadline.hpp"

namespace sidestep {

class GraphWriter;

/// A prepared map: a folder with the files `graph` and `hierarchy`, mapped into memory. Copies share the
/// mapping, which outlives a replacement of the files.
class Dataset {
public:
    /// Reads only the headers, so it is quick at any size, but converts a file of format 1. Throws `Error`
    /// for a dataset that is missing, cut short, from a newer version, or not contracted since it was last
    /// extracted.
    static Dataset open(const std::filesystem::path& folder);
    /// Opens the graph without traffic, and the hierarchy only if it was made from that graph.
    static Dataset open_extracted(const std::filesystem::path& folder);

    const std::filesystem::path& folder() const;
    const Catalog& catalog() const;
    const Graph& graph() const;
    bool is_contracted() const;
    /// After `open_extracted`, the first call converts a file of format 1, and throws `Error` if that is
    /// damaged.
    const Hierarchy& hierarchy() const;

    std::uint64_t bytes() const;
    /// A checksum of the dataset's contents, read from the headers.
    std::uint64_t checksum() const;
    /// When the newer file was written.
    std::filesystem::file_time_type written_at() const;

    /// Reads every byte once, without keeping it in memory. Throws `Error` naming the first damaged section.
    void verify_checksums(const Deadline& deadline = Deadline::never()) const;
    void verify_graph_checksums(const Deadline& deadline = Deadline::never()) const;
    /// Takes the files' pages out of this process's resident memory. A later read brings them back.
    void drop_resident_pages() const;

private:
    friend class HierarchyWriter;
    struct Contents;
    explicit Dataset(std::shared_ptr<const Contents> contents) : contents_{std::move(contents)} {}

    std::shared_ptr<const Contents> contents_;
};

/// The changes that a traffic file makes to a graph. Both arrays are empty without such a file.
struct Traffic {
    /// Replaces `Graph::node_weights`.
    std::vector<NodeWeights> node_weights;
    std::vector<SegmentCost> segments;

    Graph applied_to(Graph graph) const;
};

/// Writes a dataset under an exclusive lock. Each file is written under a temporary name and renamed, so a
/// failure or a kill leaves the previous file whole.
class DatasetWriter {
public:
    /// Makes the folder if need be. Throws `Error` at once if another writer holds it.
    explicit DatasetWriter(std::filesystem::path folder);
    DatasetWriter(const DatasetWriter&) = delete;
    DatasetWriter& operator=(const DatasetWriter&) = delete;
    /// Removes the folder if this made it and wrote nothing.
    ~DatasetWriter();

    const std::filesystem::path& folder() const { return folder_; }

    GraphWriter begin_graph() const;
    /// An empty file in the folder that has no name, and so goes when it is closed.
    std::unique_ptr<File> open_spill_file() const;

private:
    std::filesystem::path folder_;
    bool made_folder_ = false;
    std::unique_ptr<File> lock_;
};

/// Writes a dataset's hierarchy file, and takes its records piece by piece.
class HierarchyWriter {
public:
    explicit HierarchyWriter(const DatasetWriter& dataset);

    void append_records(std::span<const std::byte> records);
    /// Appends any records that `hierarchy` has, writes its other arrays, and replaces the file.
    void commit(const Dataset& extracted, const Hierarchy& hierarchy, const Traffic& traffic = {});

private:
    std::filesystem::path path_;
    /// Opened by the first records, so that a contraction that is killed earlier leaves no file.
    std::optional<SectionWriter> file_;
};

}  // namespace sidestep
