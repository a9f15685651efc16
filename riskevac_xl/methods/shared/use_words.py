"""Everyday words for the use of a building or a floor, by the key that each is read as.

A word is here only if its meaning is plain. 住宅, 寮, 店, 福祉施設 and 診療所 are not: none is plainly one of our uses.
"""

# These mean the same for a floor and for one of its rooms.
WORDS = {
    "office": (
        *("オフィス", "事務室", "執務室", "執務スペース", "事務スペース", "貸事務所", "貸事務室", "事務所ビル"),
        *("オフィスビル", "offices", "open office", "open-plan office", "office building"),
    ),
    "store": (
        *("店舗", "物販店", "物販", "物品販売店舗", "小売店", "ショップ", "百貨店", "デパート", "スーパー"),
        *("スーパーマーケット", "コンビニ", "コンビニエンスストア"),
        *("shop", "shops", "retail", "retail store", "department store", "supermarket", "convenience store"),
    ),
    "restaurant": (
        *("飲食", "飲食店舗", "レストラン", "料理店", "カフェ", "喫茶", "喫茶店", "居酒屋", "フードコート"),
        *("restaurants", "cafe", "café", "coffee shop", "food court"),
    ),
    "hotel": ("旅館", "ビジネスホテル", "宿泊施設", "民宿", "ホテル・旅館", "inn", "motel"),
    "hospital": ("総合病院", "病棟", "病室", "ward", "hospital ward"),
    "school": (
        *("小学校", "中学校", "高校", "高等学校", "大学", "専門学校", "校舎"),
        *("primary school", "elementary school", "secondary school", "high school", "college", "university"),
    ),
    "theatre": (
        "映画館",
        "シネマ",
        "シアター",
        "演芸場",
        "公会堂",
        "theater",
        "cinema",
        "movie theater",
        "concert hall",
    ),
    "apartment": ("共同住宅", "マンション", "アパート", "apartments", "apartment building", "flats", "condominium"),
    "detached_house": ("戸建", "戸建て", "戸建て住宅", "一戸建", "一戸建て", "一戸建て住宅", "一戸建ての住宅", "house"),
}
# A floor may go by its main room. As a room's use, each of these has a key of its own.
MAIN_ROOMS = {
    "store": ("売場", "売り場", "sales floor"),
    "restaurant": ("食堂", "社員食堂", "飲食室", "canteen", "cafeteria"),
    "hotel": ("客室", "guest rooms"),
    "school": ("教室", "classrooms"),
}
