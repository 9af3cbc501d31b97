#include "router/http/prometheus.hpp"

#include <fmt/core.h>

namespace sidestep {

MetricFamily::MetricFamily(std::string& out, const MetricName& name) : out_{out}, name_{name.name} {
    out_ += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name.name, name.help, name.type);
}

void MetricFamily::add(double value, std::string_view labels, std::string_view suffix) {
    out_.append(name_).append(suffix);
    if (!labels.empty()) out_.append("{").append(labels).append("}");
    out_ += fmt::format(" {}\n", value);
}

std::string metric_label_value(std::string_view text) {
    std::string value;
    for (const char character : text) {
        if (character == '\\' || character == '"' || character == '\n') value += '\\';
        value += character == '\n' ? 'n' : character;
    }
    return value;
}

}  // namespace sidestep
