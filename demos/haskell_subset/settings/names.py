"""GHC's extensions: their names, what each implies, and which are in each edition of the language."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_EVERY_EDITION = _names(
    "FieldSelectors ImplicitPrelude ImplicitStagePersistence ListTuplePuns MonomorphismRestriction StarIsType "
    "TraditionalRecordSyntax"
)
_REPORTS = _EVERY_EDITION | _names("CUSKs DatatypeContexts DeepSubsumption")
_SINCE_2010 = _names("DoAndIfThenElse EmptyDataDecls ForeignFunctionInterface PatternGuards RelaxedPolyRec")
_SINCE_2021 = _names("""
    BangPatterns BinaryLiterals ConstrainedClassMethods ConstraintKinds DeriveDataTypeable DeriveFoldable DeriveFunctor
    DeriveGeneric DeriveLift DeriveTraversable EmptyCase EmptyDataDeriving ExistentialQuantification ExplicitForAll
    ExplicitNamespaces FlexibleContexts FlexibleInstances GADTSyntax GeneralizedNewtypeDeriving HexFloatLiterals
    ImportQualifiedPost InstanceSigs KindSignatures MultiParamTypeClasses NamedFieldPuns NamedWildCards
    NumericUnderscores PolyKinds PostfixOperators RankNTypes ScopedTypeVariables StandaloneDeriving
    StandaloneKindSignatures TupleSections TypeApplications TypeOperators TypeSynonymInstances
""")
_SINCE_2024 = _names(
    "DataKinds DerivingStrategies DisambiguateRecordFields GADTs LambdaCase MonoLocalBinds RoleAnnotations"
)

EDITIONS = {
    "Haskell98": _REPORTS | {"NPlusKPatterns", "NondecreasingIndentation"},
    "Haskell2010": _REPORTS | _SINCE_2010,
    "GHC2021": _EVERY_EDITION | _SINCE_2010 | _SINCE_2021,
    "GHC2024": _EVERY_EDITION | _SINCE_2010 | _SINCE_2021 | _SINCE_2024,
}

_IN_NO_EDITION = _names("""
    AllowAmbiguousTypes AlternativeLayoutRule AlternativeLayoutRuleTransitional ApplicativeDo Arrows AutoDeriveTypeable
    BlockArguments CApiFFI CPP DefaultSignatures DeriveAnyClass DerivingVia DuplicateRecordFields ExplicitLevelImports
    ExtendedDefaultRules ExtendedLiterals FunctionalDependencies GHCForeignImportPrim ImplicitParams ImpredicativeTypes
    IncoherentInstances InterruptibleFFI JavaScriptFFI LexicalNegation LiberalTypeSynonyms LinearTypes MagicHash
    MonadComprehensions MonadFailDesugaring MonoPatBinds MultiWayIf MultilineStrings NamedDefaults NegativeLiterals
    NullaryTypeClasses NumDecimals OrPatterns OverlappingInstances OverloadedLabels OverloadedLists OverloadedRecordDot
    OverloadedRecordUpdate OverloadedStrings PackageImports ParallelArrays ParallelListComp PartialTypeSignatures
    PatternSynonyms QualifiedDo QuantifiedConstraints QuasiQuotes RebindableSyntax RecordWildCards RecursiveDo
    RelaxedLayout RequiredTypeArguments Safe StaticPointers Strict StrictData TemplateHaskell TemplateHaskellQuotes
    TransformListComp Trustworthy TypeAbstractions TypeData TypeFamilies TypeFamilyDependencies TypeInType UnboxedSums
    UnboxedTuples UndecidableInstances UndecidableSuperClasses UnicodeSyntax UnliftedDatatypes UnliftedFFITypes
    UnliftedNewtypes Unsafe ViewPatterns
""")

EXTENSIONS = _IN_NO_EDITION.union(*EDITIONS.values())

SYNONYMS = {
    "DoRec": "RecursiveDo",
    "GeneralisedNewtypeDeriving": "GeneralizedNewtypeDeriving",
    "PatternSignatures": "ScopedTypeVariables",
    "PolymorphicComponents": "RankNTypes",
    "Rank2Types": "RankNTypes",
    "RecordPuns": "NamedFieldPuns",
}

IMPLIES = {
    "AutoDeriveTypeable": ["DeriveDataTypeable"],
    "DeriveTraversable": ["DeriveFoldable", "DeriveFunctor"],
    "DerivingVia": ["DerivingStrategies"],
    "DuplicateRecordFields": ["DisambiguateRecordFields"],
    "ExistentialQuantification": ["ExplicitForAll"],
    "ExplicitLevelImports": ["NoImplicitStagePersistence"],
    "FlexibleInstances": ["TypeSynonymInstances"],
    "FunctionalDependencies": ["MultiParamTypeClasses"],
    "GADTs": ["GADTSyntax", "MonoLocalBinds"],
    "ImpredicativeTypes": ["RankNTypes"],
    "JavaScriptFFI": ["InterruptibleFFI"],
    "LiberalTypeSynonyms": ["ExplicitForAll"],
    "MonadComprehensions": ["ParallelListComp"],
    "MultiParamTypeClasses": ["ConstrainedClassMethods"],
    "ParallelArrays": ["ParallelListComp"],
    "PolyKinds": ["KindSignatures"],
    "QuantifiedConstraints": ["ExplicitForAll"],
    "RankNTypes": ["ExplicitForAll"],
    "RebindableSyntax": ["NoImplicitPrelude"],
    "RecordWildCards": ["DisambiguateRecordFields"],
    "ScopedTypeVariables": ["ExplicitForAll"],
    "StandaloneKindSignatures": ["NoCUSKs"],
    "Strict": ["StrictData"],
    "TemplateHaskell": ["TemplateHaskellQuotes"],
    "TypeFamilies": ["ExplicitNamespaces", "KindSignatures", "MonoLocalBinds"],
    "TypeFamilyDependencies": ["TypeFamilies"],
    "TypeInType": ["DataKinds", "KindSignatures", "PolyKinds"],
    "TypeOperators": ["ExplicitNamespaces"],
    "UnliftedDatatypes": ["DataKinds", "StandaloneKindSignatures"],
}

# The series of GHC that brought each name, where that is later than 9.0.
INTRODUCED = {
    **dict.fromkeys(["GHC2021", "NoFieldSelectors", "UnliftedDatatypes"], (9, 2)),
    **dict.fromkeys(["DeepSubsumption", "OverloadedRecordDot", "OverloadedRecordUpdate"], (9, 2)),
    "TypeData": (9, 6),
    **dict.fromkeys(["ExtendedLiterals", "TypeAbstractions"], (9, 8)),
    **dict.fromkeys(["GHC2024", "NoListTuplePuns", "RequiredTypeArguments"], (9, 10)),
    **dict.fromkeys(["MultilineStrings", "NamedDefaults", "OrPatterns"], (9, 12)),
    "ExplicitLevelImports": (9, 14),
}

# What the flag -fglasgow-exts turns on.
GLASGOW_EXTS = _names("""
    ConstrainedClassMethods DeriveDataTypeable DeriveFoldable DeriveFunctor DeriveGeneric DeriveTraversable
    EmptyDataDecls ExistentialQuantification ExplicitNamespaces FlexibleContexts FlexibleInstances
    ForeignFunctionInterface FunctionalDependencies GeneralizedNewtypeDeriving ImplicitParams InterruptibleFFI
    KindSignatures LiberalTypeSynonyms MagicHash MultiParamTypeClasses ParallelListComp PatternGuards PostfixOperators
    RankNTypes RecursiveDo ScopedTypeVariables StandaloneDeriving TypeOperators TypeSynonymInstances UnboxedTuples
    UnicodeSyntax UnliftedFFITypes
""")
