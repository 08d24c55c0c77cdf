"""Random pairs for the seeded property tests."""

from hypothesis import strategies as st

from tests.designs import DEEP_RACK, spur


def between(low, high):
    return st.integers(round(low * 1000), round(high * 1000)).map(lambda thousandths: thousandths / 1000)


@st.composite
def ordinary_pairs(draw):
    """External pairs that nearly always work."""
    module = draw(st.sampled_from([1, 2.5, 4, 8, 16]))
    teeth = draw(st.integers(22, 60))
    return spur(
        normal_module=module,
        helix_angle=draw(st.just(0) | between(1, 30)),
        pinion__teeth=teeth,
        wheel__teeth=teeth + draw(st.integers(1, 90)),
        pinion__profile_shift=draw(between(0, 0.4)),
        wheel__profile_shift=draw(between(-0.2, 0.3)),
        gears__face_width=module * draw(st.integers(6, 20)),
        gears__rack=draw(st.sampled_from([{}, DEEP_RACK])),
        gears__accuracy_grade=draw(st.integers(3, 9)),
        gears__tip_relief=draw(st.sampled_from([0, 15])),
        load__torque=module**3 * draw(between(2, 12)),
        load__speed=draw(st.integers(50, 1500)) / module,
    )


@st.composite
def wild_pairs(draw):
    """Anything that the schema accepts, most of it unworkable."""
    teeth = draw(st.integers(3, 80))
    pair = spur(
        normal_module=draw(st.sampled_from([0.05, 1, 5, 100])),
        pressure_angle=draw(st.just(20) | between(5, 50)),
        coast_pressure_angle=draw(st.none() | between(5, 50)),
        helix_angle=draw(st.just(0) | between(0, 60)),
        centre_distance=draw(st.none() | st.none() | between(1, 500)),
        pinion__teeth=teeth,
        wheel__teeth=draw(st.integers(3, 2000) | st.integers(-300, -teeth - 1)),
        load__torque=draw(st.sampled_from([1e-6, 100, 1e9])),
        load__speed=draw(st.sampled_from([1e-4, 1000, 1e6])),
        load__peak_torque=draw(st.sampled_from([None, 1e9])),
    )
    for gear in (pair["pinion"], pair["wheel"]):
        optional = {
            "face_width": between(0.1, 5000),
            "profile_shift": between(-2, 2),
            "tangential_shift": between(-0.5, 0.5),
            "tip_diameter": between(1, 500),
            "tip_chamfer": between(0, 2),
            "tip_relief": between(0, 2000),
            "accuracy_grade": st.sampled_from([0, 12, "3-3-3", "12-B"]),
            "cutter": st.fixed_dictionaries({"teeth": st.integers(6, 80), "profile_shift": between(-1, 1)}),
            "rack": st.fixed_dictionaries(
                {},
                optional={
                    "addendum": between(0.3, 2.5),
                    "dedendum": between(0.3, 3),
                    "root_radius": between(0, 1),
                    "protuberance": between(0, 0.3),
                },
            ),
        }
        for key in draw(st.lists(st.sampled_from(sorted(optional)), max_size=3)):
            gear[key] = draw(optional[key])
        if gear["teeth"] < 0 and gear.get("cutter", {}).get("teeth", 0) >= -gear["teeth"]:
            del gear["cutter"]
    return pair


@st.composite
def general_pairs(draw):
    """Unloaded pairs on the generalised rack: undercut, asymmetric, with protuberance, shaped or internal."""
    teeth = draw(st.integers(7, 40))
    pair = spur(
        load=None,
        normal_module=draw(st.sampled_from([1, 4])),
        pressure_angle=draw(st.just(20) | between(15, 28)),
        coast_pressure_angle=draw(st.none() | between(14, 24)),
        helix_angle=draw(st.just(0) | between(0, 35)),
        pinion__teeth=teeth,
        wheel__teeth=draw(st.integers(10, 60) | st.integers(-teeth - 50, -teeth - 8)),
    )
    for gear in (pair["pinion"], pair["wheel"]):
        is_ring = gear["teeth"] < 0
        gear["profile_shift"] = draw(between(-0.9, -0.2) if is_ring else between(-0.3, 0.6))
        gear["tangential_shift"] = draw(st.just(0) | between(-0.1, 0.1))
        gear["tip_chamfer"] = draw(st.sampled_from([0, 0, 0.1]))
        gear["rack"] = {
            "addendum": draw(between(0.7, 1.1)),
            "dedendum": draw(between(1.15, 1.35)),
            "protuberance": draw(st.sampled_from([0, 0, 0.03])),
        }
        if draw(st.booleans()) and not is_ring:
            gear["cutter"] = {"teeth": draw(st.integers(20, 60)), "profile_shift": draw(between(0, 0.3))}
    return pair
