#pragma once

#include "measurement/materials/material.hpp"

namespace ambilab::lab {

class JsonFields;

void describe(JsonFields& json, MaterialCurve& curve);
void describe(JsonFields& json, Material& material);

} // namespace ambilab::lab
