#pragma once

#include "dsp/absorption/geometry.hpp"
#include "dsp/absorption/materials.hpp"
#include "dsp/absorption/sound_field.hpp"

#include <memory>
#include <span>
#include <vector>

namespace ambilab::dsp {

/// The sound that a small sample and its floor reflect to the probe at one frequency, as a function of a
/// factor on the sample's admittance. It is a reduced model, so that each call takes a microsecond.
class SmallSampleField {
public:
    [[nodiscard]] Field reflected(Complex scale) const;

    /// (1 + scale·hessenberg)·y = (1, 0, ...) gives the field scale·Σ y·outputs.
    struct Part {
        std::vector<std::vector<Complex>> hessenberg; ///< By columns.
        std::vector<Field> outputs;
    };
    Field hard;
    std::vector<Part> parts;
};

/// A rectangle under a source and a probe. What it works out for a frequency is kept, and it may be used from
/// several threads.
class SmallSample {
public:
    SmallSample(const Rectangle& sample, const SurfaceGeometry& geometry);
    ~SmallSample();

    /// The same one as before for the same arguments, while it is among the last few.
    static std::shared_ptr<const SmallSample> shared(const Rectangle& sample,
                                                     const SurfaceGeometry& geometry);

    /// 1 where the edges are modelled. It falls to 0 where the sample is so many wavelengths wide that their
    /// waves are weak, and average out within a third octave.
    [[nodiscard]] double share(double k) const;

    /// The wavenumber at which share() begins to fall; 0 if the edges are too far away to model at all.
    [[nodiscard]] double fullUpTo() const;

    /// The admittance is `scale` at all angles or, with a layer, `scale` times the layer's at each. The layer
    /// then ends at hard sides. Only for wavenumbers that have a share.
    [[nodiscard]] SmallSampleField field(double k, const ConstructionAtFrequency* layer = nullptr) const;

    [[nodiscard]] const SurfaceGeometry& geometry() const;

private:
    struct State;
    std::unique_ptr<State> state;
};

} // namespace ambilab::dsp
