#pragma once

#include <string>
#include <string_view>

namespace sidestep {

/// The name, `# TYPE` and `# HELP` of a Prometheus metric.
struct MetricName {
    std::string_view name;
    /// "counter", "gauge" or "histogram".
    std::string_view type;
    std::string_view help;
};

/// Appends one metric and its samples to `out`, in Prometheus's text format.
class MetricFamily {
public:
    MetricFamily(std::string& out, const MetricName& name);

    /// `labels` is like `a="b",c="d"`. `suffix` names a part of a histogram.
    void add(double value, std::string_view labels = {}, std::string_view suffix = {});

private:
    std::string& out_;
    std::string_view name_;
};

/// `text`, escaped to stand between a label's quotes.
std::string metric_label_value(std::string_view text);

}  // namespace sidestep
