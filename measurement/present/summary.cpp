#include "measurement/present/summary.hpp"

#include "measurement/files/json_forms.hpp"

namespace ambilab::lab {

static void describe(JsonFields& json, Criterion& criterion) {
    json("key", criterion.key);
    json("title", criterion.title);
    for (const auto& [key, number] : {std::pair{"value", &criterion.value}, {"limit", &criterion.limit}}) {
        std::optional<double> given = *number;
        json(key, given);
        *number = given.value_or(NAN);
    }
    json("state", criterion.state);
    json("measured", criterion.measured);
    json("required", criterion.required);
    json("requirement", criterion.isRequirement);
}

namespace {

QJsonObject objectOf(const std::vector<Figure>& figures);

struct FigureAsJson {
    template <class Plain>
    QJsonValue operator()(const Plain& value) const {
        return toJson(value);
    }
    QJsonValue operator()(const std::vector<std::vector<Figure>>& objects) const {
        QJsonArray array;
        for (const std::vector<Figure>& figures : objects)
            array.append(objectOf(figures));
        return array;
    }
};

QJsonObject objectOf(const std::vector<Figure>& figures) {
    QJsonObject object;
    QJsonObject withheld;
    for (const Figure& figure : figures) {
        const QString key = QString::fromStdString(figure.key);
        object.insert(key, std::visit(FigureAsJson{}, figure.value));
        if (figure.isWithheld())
            withheld.insert(
                key, toJson(figure.whyWithheld.empty() ? tr("It was not measured.") : figure.whyWithheld));
    }
    if (!withheld.isEmpty())
        object.insert("withheld", withheld);
    return object;
}

std::vector<Figure> figuresIn(const QJsonObject& object) {
    std::vector<Figure> figures;
    for (const QString& key : object.keys()) {
        const QJsonValue json = object[key];
        Figure figure{key.toStdString(), json.toDouble(NAN),
                      object["withheld"][key].toString().toStdString()};
        std::vector<double> numbers;
        std::vector<std::vector<Figure>> objects;
        for (const auto& element : json.toArray())
            if (element.isObject())
                objects.push_back(figuresIn(element.toObject()));
            else
                numbers.push_back(element.toDouble(NAN));
        if (json.isBool())
            figure.value = json.toBool();
        else if (json.isString())
            figure.value = json.toString().toStdString();
        else if (!objects.empty())
            figure.value = std::move(objects);
        else if (json.isArray())
            figure.value = std::move(numbers);
        if (!json.isObject())
            figures.push_back(std::move(figure));
    }
    return figures;
}

} // namespace

std::string summaryAsJson(const Evaluation& evaluation, std::string_view job) {
    QJsonObject object = objectOf(evaluation.figures);
    object.insert("job", toJson(std::string(job)));
    object.insert("item", toJson(evaluation.item));
    object.insert("verdict", toJson(evaluation.verdict()));
    if (evaluation.kind == Document::testReport) {
        object.insert("valid", evaluation.validity() == Verdict::pass);
        object.insert("requirements_met", evaluation.hasRequirements() &&
                                                  evaluation.validity() == Verdict::pass &&
                                                  evaluation.verdict() != Verdict::incomplete
                                              ? QJsonValue(evaluation.verdict() == Verdict::pass)
                                              : QJsonValue());
    }
    object.insert("simulated", evaluation.simulated);
    object.insert("criteria", toJson(evaluation.criteria));
    object.insert("findings", toJson(evaluation.findings));
    return detail::print(object);
}

Evaluation parseSummary(std::string_view json) {
    QJsonObject object = detail::parseObject(json);
    Evaluation evaluation{object.contains("valid") ? Document::testReport : Document::certificate};
    fromJson(object.take("simulated"), evaluation.simulated);
    fromJson(object.take("item"), evaluation.item);
    fromJson(object.take("criteria"), evaluation.criteria);
    fromJson(object.take("findings"), evaluation.findings);
    for (const char* derived : {"job", "verdict", "valid", "requirements_met"})
        object.remove(QLatin1String(derived));
    evaluation.figures = figuresIn(object);
    return evaluation;
}

} // namespace ambilab::lab
