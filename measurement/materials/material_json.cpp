#include "measurement/materials/material_json.hpp"

#include "measurement/files/json.hpp"

namespace ambilab::lab {

static void describe(JsonFields& json, MaterialBand& band) {
    json("hz", band.frequency);
    json("alpha", band.alpha);
    json.withDefault("uncertainty", band.uncertainty);
    json.withDefault("modelled", band.isModelled);
    std::optional<double> resistance = band.impedance ? std::optional(band.impedance->real()) : std::nullopt;
    std::optional<double> reactance = band.impedance ? std::optional(band.impedance->imag()) : std::nullopt;
    json("impedance_re", resistance);
    json("impedance_im", reactance);
    if (resistance && reactance)
        band.impedance = Complex(*resistance, *reactance);
    band.frequency = thirdOctaveNamed(band.frequency.value);
    requireRange("An absorption coefficient", band.alpha, -10, 10);
    requireRange("Its uncertainty", band.uncertainty, 0, 100);
}

void describe(JsonFields& json, MaterialCurve& curve) {
    json("method", curve.source);
    json("kind", curve.kind);
    json.withDefault("origin", curve.origin);
    json.withDefault("octaves", curve.inOctaves);
    json.withDefault("simulated", curve.simulated);
    json("bands", curve.bands);
}

void describe(JsonFields& json, Material& material) {
    json.format("ambilab material", 1);
    json("name", material.name);
    json.withDefault("construction", material.construction);
    json("price_per_m2", material.price);
    json("curves", material.curves);
    if (material.price)
        requireRange("A price", *material.price, 0, 1e9);
}

} // namespace ambilab::lab
