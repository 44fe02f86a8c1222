#include "measurement/files/sound_file.hpp"

#include "measurement/core/text.hpp"

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <sndfile.h>

namespace ambilab::lab {

namespace {

using BroadcastFields = SF_BROADCAST_INFO_VAR(8192);

/// libsndfile builds the header in a buffer of limited size.
constexpr std::size_t largestChunk = 50'000;

SF_CHUNK_INFO chunkNamed(std::string_view id) {
    SF_CHUNK_INFO chunk{};
    std::ranges::copy(id, chunk.id);
    chunk.id_size = static_cast<unsigned>(id.size());
    return chunk;
}

std::vector<std::string> readChunks(SNDFILE* file, std::string_view id) {
    std::vector<std::string> found;
    SF_CHUNK_INFO chunk = chunkNamed(id);
    for (SF_CHUNK_ITERATOR* at = sf_get_chunk_iterator(file, &chunk); at != nullptr;
         at = sf_next_chunk_iterator(at))
        if (sf_get_chunk_size(at, &chunk) == 0 && chunk.datalen > 0 && chunk.datalen < (1U << 24)) {
            chunk.data = found.emplace_back(chunk.datalen, '\0').data();
            sf_get_chunk_data(at, &chunk);
        }
    return found;
}

/// No exception may pass through the library.
template <class Action>
sf_count_t withBytes(void* user, Action action) {
    SoundBytes& bytes = *static_cast<SoundBytes*>(user);
    try {
        return static_cast<sf_count_t>(action(bytes));
    } catch (...) {
        if (!bytes.failure)
            bytes.failure = std::current_exception();
        return 0;
    }
}

std::string fromField(std::span<const char> field) {
    return {field.begin(), std::ranges::find(field, '\0')};
}

void toField(const std::string& text, std::span<char> field) {
    text.copy(field.data(), field.size());
}

} // namespace

void SoundBytes::requireSound() const {
    if (failure)
        std::rethrow_exception(failure);
}

SoundFileHandle openSoundFile(SoundBytes& bytes, int mode, SF_INFO& info, std::string& refusal) {
    static SF_VIRTUAL_IO calls{
        [](void* user) { return withBytes(user, [](SoundBytes& b) { return b.size(); }); },
        [](sf_count_t offset, int whence, void* user) {
            return withBytes(user, [=](SoundBytes& b) {
                const std::uint64_t target =
                    static_cast<std::uint64_t>(offset) + (whence == SEEK_CUR   ? b.position
                                                          : whence == SEEK_END ? b.size()
                                                                               : 0);
                // A broken header can ask for any place.
                if (target >> 62 == 0 && target != b.position)
                    b.seek(b.position = std::min(target, b.size()));
                return b.position;
            });
        },
        [](void* data, sf_count_t count, void* user) {
            return withBytes(user, [=](SoundBytes& b) {
                const std::size_t got = b.read({static_cast<char*>(data), static_cast<std::size_t>(count)});
                b.position += got;
                return got;
            });
        },
        [](const void* data, sf_count_t count, void* user) {
            return withBytes(user, [=](SoundBytes& b) {
                b.write({static_cast<const char*>(data), static_cast<std::size_t>(count)});
                b.position += static_cast<std::uint64_t>(count);
                return count;
            });
        },
        [](void* user) { return withBytes(user, [](SoundBytes& b) { return b.position; }); }};

    // libsndfile keeps the reason for a failed open in one global.
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    SoundFileHandle handle(sf_open_virtual(&calls, mode, &info, &bytes), sf_close);
    if (!handle)
        refusal = sf_strerror(nullptr);
    return handle;
}

AudioTags readTags(SNDFILE* file) {
    AudioTags tags{.ambisonicGuid =
                       sf_command(file, SFC_WAVEX_GET_AMBISONIC, nullptr, 0) == SF_AMBISONIC_B_FORMAT};
    if (BroadcastFields b{}; sf_command(file, SFC_GET_BROADCAST_INFO, &b, sizeof b) == SF_TRUE)
        tags.broadcast = {fromField(b.description),
                          fromField(b.originator),
                          fromField(b.originator_reference),
                          fromField(b.origination_date),
                          fromField(b.origination_time),
                          std::uint64_t{b.time_reference_high} << 32 | b.time_reference_low,
                          {std::begin(b.umid), std::end(b.umid)},
                          fromField(b.coding_history)};
    for (const std::string& ixml : readChunks(file, "iXML"))
        tags.ixml = trimmed(fromField(ixml));
    for (const std::string& list : readChunks(file, "LIST"))
        if (const auto inputs = inputsInInfoList(list))
            tags.packedInputs = inputs;
    for (const std::string& chunk : readChunks(file, "uuid"))
        if (auto adaptor = adaptorInChunk(chunk))
            tags.adaptor = std::move(adaptor);
    if (const char* comment = sf_get_string(file, SF_STR_COMMENT))
        tags.comment = comment;
    return tags;
}

void writeTags(SNDFILE* file, const AudioTags& tags, std::deque<std::string>& scratch) {
    if (tags.ambisonicGuid)
        sf_command(file, SFC_WAVEX_SET_AMBISONIC, nullptr, SF_AMBISONIC_B_FORMAT);
    if (const auto& info = tags.broadcast) {
        BroadcastFields b{};
        toField(info->description, b.description);
        toField(info->originator, b.originator);
        toField(info->originatorReference, b.originator_reference);
        toField(info->date, b.origination_date);
        toField(info->time, b.origination_time);
        toField(info->umid, b.umid);
        toField(info->codingHistory, b.coding_history);
        b.coding_history_size =
            static_cast<std::uint32_t>(std::min(info->codingHistory.size(), sizeof b.coding_history));
        b.time_reference_low = static_cast<std::uint32_t>(info->timeReference);
        b.time_reference_high = static_cast<std::uint32_t>(info->timeReference >> 32);
        sf_command(file, SFC_SET_BROADCAST_INFO, &b, sizeof b);
    }
    const auto writeChunk = [&](std::string_view id, std::string data) {
        if (data.size() > largestChunk)
            throw InputError("Its {} chunk of {} bytes is too large to be kept. Write a CAF file, which does "
                             "not carry that chunk.",
                             id, data.size());
        data.resize((data.size() + 3) / 4 * 4, ' ');
        SF_CHUNK_INFO chunk = chunkNamed(id);
        chunk.datalen = static_cast<unsigned>(data.size());
        chunk.data = scratch.emplace_back(std::move(data)).data();
        sf_set_chunk(file, &chunk);
    };
    if (!tags.ixml.empty())
        writeChunk("iXML", tags.ixml);
    if (tags.adaptor)
        writeChunk("uuid", adaptorAsChunk(*tags.adaptor));
    if (!tags.comment.empty())
        sf_set_string(file, SF_STR_COMMENT, tags.comment.c_str());
    if (tags.packedInputs)
        writeChunk("LIST", inputsAsInfoList(*tags.packedInputs));
}

} // namespace ambilab::lab
