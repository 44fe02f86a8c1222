#include "measurement/materials/library.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/json.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/materials/material_json.hpp"

#include <algorithm>
#include <map>

namespace ambilab::lab {
namespace {

constexpr auto libraryFolder = "materials";

std::string keyOfMaterial(const std::string& name) {
    return lowerCase(trimmed(name));
}

struct Shelved {
    Path file;
    Material material;
};

std::multimap<std::string, Shelved> shelfOf(const Path& labFolder) {
    std::multimap<std::string, Shelved> shelf;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(labFolder / libraryFolder, ignored)) {
        if (lowerCase(entry.path().extension().string()) != ".json")
            continue;
        try {
            const std::string text = readText(entry.path());
            const Material material = aboutFile(entry.path(), [&] { return parseJson<Material>(text); });
            shelf.emplace(keyOfMaterial(material.name), Shelved{entry.path(), material});
        } catch (const InputError& error) {
            notify(warning(codes::unusedText, "A material is left out. {}", error.what()));
        }
    }
    return shelf;
}

void shelve(const Path& file, const Material& material) {
    const OwnFiles own(file.parent_path());
    makeFolder(file.parent_path());
    writeText(file, printJson(material));
}

} // namespace

std::vector<Material> readLibrary(const Path& labFolder) {
    std::vector<Material> materials;
    for (auto& [key, shelved] : shelfOf(labFolder))
        materials.push_back(std::move(shelved.material));
    return materials;
}

const Material& materialNamed(const std::vector<Material>& library, const std::string& name) {
    for (const Material& material : library)
        if (keyOfMaterial(material.name) == keyOfMaterial(name))
            return material;
    throw InputError("There is no material called \"{}\".", name);
}

void addToLibrary(const Path& labFolder, const Material& material) {
    if (trimmed(material.name).empty())
        throw InputError("A material needs a name.");
    const auto shelf = shelfOf(labFolder);
    const auto known = shelf.find(keyOfMaterial(material.name));
    Shelved entry = known != shelf.end() ? known->second : Shelved{{}, {trimmed(material.name)}};
    for (int n = 1; known == shelf.end() && (n == 1 || exists(entry.file)); ++n)
        entry.file = labFolder / libraryFolder /
                     (safeFileName(entry.material.name) + (n == 1 ? "" : fmt::format(" ({})", n)) + ".json");

    if (!material.construction.empty())
        entry.material.construction = material.construction;
    if (material.price)
        entry.material.price = material.price;
    for (const MaterialCurve& curve : material.curves) {
        std::erase_if(entry.material.curves, [&](const MaterialCurve& old) {
            return old.kind == curve.kind && old.title() == curve.title();
        });
        if (!curve.bands.empty())
            entry.material.curves.push_back(curve);
    }
    if (entry.material.curves.empty())
        throw InputError("\"{}\" has no band that can be trusted, so the library does not take it.",
                         material.name);
    shelve(entry.file, entry.material);
}

void removeFromLibrary(const Path& labFolder, const std::string& name, const std::string& title) {
    const auto shelf = shelfOf(labFolder);
    const auto known = shelf.find(keyOfMaterial(name));
    if (known == shelf.end())
        throw InputError("There is no material called \"{}\".", name);
    Material material = known->second.material;
    std::erase_if(material.curves, [&](const MaterialCurve& curve) { return curve.title() == title; });
    if (!material.curves.empty())
        return shelve(known->second.file, material);
    if (std::error_code failure; !remove(known->second.file, failure))
        throw InputError("{}: It cannot be removed: {}.", known->second.file.string(), failure.message());
}

} // namespace ambilab::lab
