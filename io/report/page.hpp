#pragma once

#include <string_view>

namespace volute::report {

/// page/page.html with its styles, scripts and plotting library in place. cmake/ReportPage.cmake defines it.
std::string_view blank_page();

}  // namespace volute::report
