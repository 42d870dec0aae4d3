// SPDX-License-Identifier: MIT
// Keeps few pages of the mapped files resident. They are read-only, so a page can be let go at any
// moment, and comes back when it is next touched.
#pragma once

#include <cstddef>
#include <memory>

namespace nlpum::plugin {

/// Unmaps the range with the last copy. Until then trim_pages() looks after it.
std::shared_ptr<void> own_pages(void* address, std::size_t size);

/// How many bytes of such pages the process may hold.
void set_page_room(std::size_t bytes);

/// Lets them all go if they have outgrown that room. Mostly it costs a few nanoseconds.
void trim_pages();

}  // namespace nlpum::plugin
