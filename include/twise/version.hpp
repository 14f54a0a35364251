#pragma once

// The build takes the project's version from these three lines.
#define TWISE_VERSION_MAJOR 0
#define TWISE_VERSION_MINOR 1
#define TWISE_VERSION_PATCH 0

/// For comparisons: 10203 is version 1.2.3.
#define TWISE_VERSION (TWISE_VERSION_MAJOR * 10000 + TWISE_VERSION_MINOR * 100 + TWISE_VERSION_PATCH)
