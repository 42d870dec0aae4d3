// SPDX-License-Identifier: MIT
#define BOOST_TEST_MODULE nlpum
#include <boost/test/unit_test.hpp>
