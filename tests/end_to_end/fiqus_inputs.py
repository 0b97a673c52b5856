"""Inputs in the form of FiQuS 2026.10.1, for a small coil."""

import copy

TOLERANCES = [{"quantity": "magneticEnergy", "relative": 0.01, "absolute": 1e-6}]
SURFACE = {"resistivity": 2e-9, "thermalConductivity": 3000, "specificHeatCapacity": 1}

COIL = {
    "general": {"magnet_name": "coil"},
    "run": {"type": "start_from_yaml"},
    "magnet": {
        "type": "Pancake3D",
        "geometry": {
            "numberOfPancakes": 1,
            "gapBetweenPancakes": 1e-3,
            "winding": {"innerRadius": 0.02, "thickness": 1e-4, "height": 4e-3, "numberOfTurns": 6},
            "contactLayer": {"thinShellApproximation": True, "thickness": 0},
            "terminals": {"inner": {"thickness": 1e-3}, "outer": {"thickness": 1e-3}},
            "air": {"type": "cylinder", "radius": 0.1, "axialMargin": 0.015},
        },
        "mesh": {
            "minimumElementSize": 1,
            "maximumElementSize": 5,
            "winding": {
                "axialNumberOfElements": 2,
                "azimuthalNumberOfElementsPerTurn": 12,
                "radialNumberOfElementsPerTurn": 1,
                "elementType": "hexahedron",
            },
            "contactLayer": {"radialNumberOfElementsPerTurn": 1},
        },
        "solve": {
            "type": "weaklyCoupled",
            "contactLayerAsContactResistance": True,
            "time": {
                "start": 0,
                "end": 2,
                "timeSteppingType": "adaptive",
                "adaptiveSteppingSettings": {
                    "initialStep": 1e-3,
                    "minimumStep": 1e-8,
                    "maximumStep": 0.5,
                    "tolerances": TOLERANCES,
                },
            },
            "nonlinearSolver": {"tolerances": TOLERANCES},
            "winding": {
                "material": [
                    {"name": "HTSSucci", "relativeThickness": 0.02, "IcAtTAndBref": 200, "nValue": 25},
                    {"name": "Hastelloy", "relativeThickness": 0.58},
                    {"name": "Copper", "relativeThickness": 0.4, "RRR": 60},
                ],
                "shuntLayer": {"material": {"name": "Copper", "RRR": 40, "relativeHeight": 0.01}},
            },
            "contactLayer": dict(SURFACE),
            "terminals": {
                "material": {"name": "Copper", "RRR": 80},
                "terminalContactLayer": SURFACE | {"resistivity": 1e-10},
                "transitionNotch": {"material": {"name": "Copper"}},
            },
            "air": {"permeability": 1.2566e-6},
            "initialConditions": {"temperature": 77},
        },
    },
    "power_supply": {"t_control_LUT": [0, 1, 2], "I_control_LUT": [0, 40, 40]},
}

HTS = "solve.winding.material.0."

# Each is a set of changes to COIL, by dotted path. A path is under `magnet` unless it starts at the top.
EXTRA = {
    "geometry.numberOfPancakes": 2,
    "geometry.winding.numberOfTurns": 20,
    "geometry.homogenizedLogic": True,
    "geometry.effectiveTurnList": [1, 6, 6, 6, 1],
    "geometry.effectiveTurnListDefect": [1, 8, 1, 1, 1, 7, 1],
    "geometry.effectiveTurnListDefectWhichPancake": 2,
    "mesh.discretizedTurns": [0, 19],
    "mesh.discretizedTurnsDefect": [0, 9, 10, 11, 19],
    "mesh.winding.axialNumberOfElements": [1, 2],
    "solve.homogenizedContactResistance": True,
    "solve.boundaryConditions": {"imposedAxialField": 0.05},
    "solve.convectiveCooling": {"heatTransferCoefficient": "nitrogenBath", "exteriorBathTemperature": 77},
    "solve.localDefects.criticalCurrentDensity": {
        "value": 0,
        "startTurn": 10.25,
        "endTurn": 10.5,
        "startTime": 1.5,
        "transitionDuration": 0.25,
        "whichPancakeCoil": 2,
    },
}
PROTECTED = {
    "solve.voltageTapPositions": [{"turnNumber": 0.5}, {"turnNumber": 5.5, "whichPancakeCoil": 1}],
    "solve.EECircuit": {"enable": True, "inductanceInSeriesWithPancakeCoil": 0.01, "stopSimulationAtCurrent": 1},
    "solve.localDefects.criticalCurrentDensity": {"value": 0, "startTurn": 2.2, "endTurn": 2.6, "startTime": 0.3},
    "power_supply.R_crowbar": 0.002,
    "quench_detection": {"voltage_thresholds": [1e-5], "discrimination_times": [0.5], "voltage_tap_pairs": [[0, 1]]},
    "quench_protection.energy_extraction.R_EE": 0.008,
    "solve.quantitiesToBeSaved": [{"quantity": "temperature", "timesToBeSaved": [1, 1.5]}, {"quantity": "heatFlux"}],
    "postproc.timeSeriesPlots": [
        {"quantity": "axialComponentOfTheMagneticField", "position": {"x": 0, "y": 0, "z": 0}},
        {"quantity": "temperature", "position": {"turnNumber": 2.5}},
    ],
}
HEATED = {
    "solve.type": "thermal",
    "solve.initialConditions.temperature": 20,
    "solve.imposedPowerDensity": {
        "power": 0.5,
        "startTime": 0.5,
        "endTime": 1,
        "startArcLength": 0.2,
        "endArcLength": 0.3,
    },
    "solve.terminals.cooling": "cryocooler",
    "solve.terminals.cryocoolerOptions": {
        "coolingPowerMultiplier": 0.05,
        "staticHeatLoadPower": 0.1,
        "lumpedMass": {"volume": 1e-5},
    },
}
BULK_LAYER = {
    "geometry.contactLayer.thickness": 2e-5,
    "solve.contactLayerAsContactResistance": False,
    "solve.contactLayer": {"resistivity": 1e-4, "thermalConductivity": 0.2, "specificHeatCapacity": 1e6},
    "solve.terminals.terminalContactLayer": {"resistivity": 1e-5, "thermalConductivity": 4, "specificHeatCapacity": 1},
}
INSULATED = BULK_LAYER | {
    "solve.type": "electromagnetic",
    "solve.contactLayer": {"resistivity": "perfectlyInsulating", "material": {"name": "Kapton"}},
}
NORMAL = INSULATED | {"solve.winding": {"resistivity": 1e-8, "thermalConductivity": 100, "specificHeatCapacity": 2e6}}
IC_BY_TURN = {
    "geometry.numberOfPancakes": 2,
    HTS + "name": "HTSFujikura",
    HTS + "IcAtTAndBref": {
        "lengthValues": [0, 3, 6],
        "criticalCurrentValues": [200, 180, 210],
        "lengthUnit": "turnNumber",
    },
}


def coil(changes=None):
    """None removes a key."""
    whole = copy.deepcopy(COIL)
    for path, value in (changes or {}).items():
        *parents, name = path.split(".")
        place = whole["magnet"] if path.startswith(("type", "geometry", "mesh", "solve", "postproc")) else whole
        for parent in parents:
            place = place[int(parent)] if isinstance(place, list) else place.setdefault(parent, {})
        if value is None:
            del place[name]
        else:
            place[name] = copy.deepcopy(value)
    return whole
