#pragma once

namespace ambilab::lab {

/// Has the allocator keep freed blocks for the next take, where it can be told to. Getting them back from the
/// system costs a quarter of the time that a large session takes.
void keepFreedMemory();

} // namespace ambilab::lab
