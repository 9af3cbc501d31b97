#include "cli/commands/commands.hpp"
#include "cli/console/console_progress.hpp"
#include "cli/console/dataset_files.hpp"
#include "cli/console/values.hpp"
#include "core/dataset/dataset_writer.hpp"
#include "core/util/strings.hpp"

namespace sidestep {

void ExtractCommand::run() const {
    const DatasetWriter writer{output.empty() ? map_stem(options.map) + ".sidestep" : output.string()};
    ConsoleProgress progress;
    const ExtractionReport report = extract_dataset(writer, options, progress);
    const Seconds took = progress.finish();
    fmt::print("Wrote {} in {}\n{}", text::escape_controls(writer.folder().string()), time_text(took),
               report.to_text());
}

}  // namespace sidestep
