// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <memory>

namespace nlpum::plugin {

/// Asks for huge pages under a large array that is about to be filled, which saves page faults.
void prefer_huge_pages(void* start, std::size_t bytes);

/// Makes malloc keep freed blocks up to this size for reuse, in the whole process.
void keep_freed_blocks(int bytes);

// The functions below limit how many pages of the read-only mapped files stay resident. Such a page
// can be dropped at any moment, because it is read again when it is next touched.

/// Registers a mapped range with trim_pages(). The last copy of the result unmaps it.
std::shared_ptr<void> own_pages(void* address, std::size_t size);

/// Sets how many bytes of such pages the process may hold.
void set_page_room(std::size_t bytes);

/// Drops all such pages if they exceed that limit. Most calls take a few nanoseconds.
void trim_pages();

}  // namespace nlpum::plugin
