#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>

#include "core/dataset/metric_weights.hpp"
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
    /// Opens the graph without traffic or calibration, and the hierarchy only if it was made from that graph.
    static Dataset open_extracted(const std::filesystem::path& folder);

    const std::filesystem::path& folder() const;
    const Catalog& catalog() const;
    bool is_contracted() const;
    /// Whether the metric has a hierarchy.
    bool is_prepared(std::size_t metric) const;
    /// Each choice that has a hierarchy, or else just the first metric. `graph` and `hierarchy` default to
    /// the first of these.
    std::span<const MetricChoice> metric_choices() const;
    const Graph& graph() const { return graph(metric_choices().front()); }
    /// Any time metric has a graph, prepared or not.
    const Graph& graph(MetricChoice choice) const;
    const Hierarchy& hierarchy() const { return hierarchy(metric_choices().front()); }
    /// After `open_extracted`, the first call converts a file of format 1, and throws `Error` if that is
    /// damaged.
    const Hierarchy& hierarchy(MetricChoice choice) const;
    /// The text of the calibration that the hierarchy was made with, or an empty one.
    std::string_view calibration() const;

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

/// Writes a dataset's hierarchy file, one metric after another, and takes their records piece by piece.
class HierarchyWriter {
public:
    explicit HierarchyWriter(const DatasetWriter& dataset);

    void append_records(std::size_t metric, std::span<const std::byte> records);
    /// Appends any records that `hierarchy` has, and writes its other arrays.
    void add(std::size_t metric, const Hierarchy& hierarchy);
    /// Replaces the file. `weights` is empty, or has an entry for each time metric.
    void commit(const Dataset& extracted, std::span<const MetricWeights> weights = {},
                std::string_view calibration = {});

private:
    std::filesystem::path path_;
    /// Opened by the first records, so that a contraction that is killed earlier leaves no file.
    std::optional<SectionWriter> file_;
    std::optional<std::size_t> metric_in_hand_;
};

}  // namespace sidestep
