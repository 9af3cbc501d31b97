#include "dataset/dataset_writer.hpp"

#include <fcntl.h>

#include <utility>

#include "base/util/error.hpp"
#include "dataset/files/graph_file.hpp"

namespace sidestep {

DatasetWriter::DatasetWriter(std::filesystem::path folder) : folder_{std::move(folder)} {
    std::error_code failure;
    made_folder_ = std::filesystem::create_directories(folder_, failure);
    if (failure) throw Error{"cannot make the folder {}: {}", folder_.string(), failure.message()};
    lock_ = std::make_unique<File>(folder_, O_RDONLY | O_DIRECTORY);
    if (!lock_->try_lock())
        throw Error{"another process is writing {}. Wait for it to end, or write elsewhere",
                    folder_.string()};
}

DatasetWriter::~DatasetWriter() {
    std::error_code not_empty;
    if (made_folder_) std::filesystem::remove(folder_, not_empty);
}

GraphWriter DatasetWriter::begin_graph() const { return GraphWriter{folder_ / graph_file_name}; }

std::unique_ptr<File> DatasetWriter::open_spill_file() const {
    auto file = std::make_unique<File>(folder_ / "spill.partial", O_RDWR | O_CREAT | O_TRUNC);
    std::error_code ignored;
    std::filesystem::remove(file->path(), ignored);
    return file;
}

HierarchyWriter::HierarchyWriter(const DatasetWriter& dataset)
    : path_{dataset.folder() / hierarchy_file_name} {}

void HierarchyWriter::append_records(std::size_t metric, std::span<const std::byte> records) {
    if (!file_) file_.emplace(path_);
    if (std::exchange(metric_in_hand_, metric) != metric)
        file_->begin<std::byte>(section_of_metric("records", metric));
    file_->append(records);
}

void HierarchyWriter::add(std::size_t metric, const Hierarchy& hierarchy) {
    append_records(metric, hierarchy.records);
    Hierarchy::each(
        [&]<class Item>(std::string_view name, std::span<const Item> array) {
            if constexpr (std::is_same_v<Item, Labels>)
                write_label_sets(*file_, section_of_metric(name, metric), array);
            else if (name != "records")
                file_->add({section_of_metric(name, metric), array});
        },
        hierarchy);
}

void HierarchyWriter::commit(const Dataset& extracted, std::span<const MetricWeights> weights,
                             std::string_view calibration, const StoredTraffic& traffic) {
    const std::uint64_t made_from = extracted.graph_checksum();
    file_->add({"graph_checksum", std::span{&made_from, 1}});
    for (std::size_t metric = 0; metric < weights.size(); ++metric) weights[metric].write(*file_, metric);
    file_->add({"calibration", std::span{calibration}});
    traffic.write(*file_);
    file_->commit();
}

}  // namespace sidestep
