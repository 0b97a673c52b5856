#pragma once

namespace volute {

/// What this process holds in memory now, and the most that it has held [MB].
double resident_memory();
double peak_memory();

/// Gives freed memory back to the system. The C library would keep the gaps in its heap.
void release_freed_pages();

/// Asks Linux to back the large arrays that this process now holds with huge pages. A step streams through them many
/// times, and with small pages it waits on address translation. Where the system declines, nothing changes.
void use_huge_pages();

}  // namespace volute
