#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>
#include <cstring>
#include <iostream>

namespace {

/// Reports each test case that would look as if it had passed though it checked nothing: one that runs no
/// assertion, and one that is skipped outside the tests whose skips CTest reports.
class EmptyCaseListener final : public doctest::IReporter {
public:
    static inline bool has_found_any = false;

    explicit EmptyCaseListener(const doctest::ContextOptions& /*options*/) {}

    void test_case_start(const doctest::TestCaseData& test_case) override { case_ = &test_case; }
    void test_case_end(const doctest::CurrentTestCaseStats& stats) override {
        if (stats.numAssertsCurrentTest == 0 && stats.testCaseSuccess) report(*case_, "ran no assertion");
    }
    void test_case_skipped(const doctest::TestCaseData& test_case) override {
        if (test_case.m_skip && std::strstr(test_case.m_name, "real map") == nullptr)
            report(test_case, "is skipped, but does not have \"real map\" in its name");
    }

    void report_query(const doctest::QueryData& /*query*/) override {}
    void test_run_start() override {}
    void test_run_end(const doctest::TestRunStats& /*stats*/) override {}
    void test_case_reenter(const doctest::TestCaseData& /*test_case*/) override {}
    void test_case_exception(const doctest::TestCaseException& /*exception*/) override {}
    void subcase_start(const doctest::SubcaseSignature& /*subcase*/) override {}
    void subcase_end() override {}
    void log_assert(const doctest::AssertData& /*assertion*/) override {}
    void log_message(const doctest::MessageData& /*message*/) override {}

private:
    static void report(const doctest::TestCaseData& test_case, const char* fault) {
        has_found_any = true;
        std::cout << test_case.m_file << ':' << test_case.m_line << ": ERROR: the case \"" << test_case.m_name
                  << "\" " << fault << '\n';
    }

    const doctest::TestCaseData* case_ = nullptr;
};

}  // namespace

int main(int argc, char** argv) {
    doctest::registerReporter<EmptyCaseListener>("empty-cases", 0, /*isReporter=*/false);
    const int code = doctest::Context{argc, argv}.run();
    return EmptyCaseListener::has_found_any ? EXIT_FAILURE : code;
}
