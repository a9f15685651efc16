"""Everyday words for the use of a room, by the key that each is read as.

A word is here only if its meaning is plain, and the key does not flatter it: no thinner crowd, no place of safety
and no room that cannot burn, unless the word says so.
So ホール, ラウンジ, 待合室, 和室, 居室, テラス and 階段ホール are not read.
"""

WORDS = {
    "corridor": (
        *("通路", "中廊下", "片廊下", "内廊下", "共用廊下", "渡り廊下", "避難通路", "風除室", "乗降ロビー"),
        *("EVホール", "エレベーターホール", "エレベータホール", "ELVホール"),
        *("hallway", "passage", "passageway", "lift hall", "lift lobby", "elevator hall", "elevator lobby"),
    ),
    "vestibule": ("附室", "前室", "階段付室", "階段附室", "特別避難階段付室", "特別避難階段附室", "特別避難階段の付室"),
    "stair": (
        *("階段室", "直通階段", "避難階段", "特別避難階段", "屋内避難階段", "屋外避難階段", "屋外階段", "非常階段"),
        *("stairs", "staircase", "stairway", "stairwell", "escape stair", "exit stair"),
    ),
    "meeting": (
        *("応接室", "応接", "大会議室", "中会議室", "小会議室", "役員会議室", "ミーティングルーム", "ミーティング室"),
        *("打合室", "打合せ室", "打ち合わせ室", "打合せコーナー", "商談室", "面談室", "相談室"),
        *("meeting room", "conference room", "boardroom", "interview room"),
    ),
    # A server room is not building plant, so Route B may not take it for a low-risk room.
    "storage": (
        *("物入", "物入れ", "物置", "納戸", "収納", "押入", "押入れ", "クローゼット", "書庫", "備品庫", "器具庫"),
        *("用具庫", "備蓄倉庫", "商品倉庫", "食品庫", "リネン庫", "リネン室", "掃除用具入", "ゴミ置場", "ごみ置場"),
        *("ゴミ置き場", "ゴミ庫", "ストックルーム", "トランクルーム", "サーバー室", "サーバ室", "サーバールーム"),
        *("storeroom", "storage room", "stockroom", "closet", "archive", "linen room", "server room"),
    ),
    "toilet": (
        *("トイレ", "化粧室", "手洗", "手洗い", "お手洗い", "洗面所", "男子便所", "女子便所", "男子トイレ"),
        *("女子トイレ", "多目的便所", "多目的トイレ", "多機能トイレ"),
        *("WC", "toilets", "restroom", "lavatory", "washroom"),
    ),
    "machine_room": (
        *("電気室", "受変電室", "変電室", "発電機室", "空調機械室", "空調機室", "設備機械室", "熱源機械室"),
        *("ボイラー室", "ポンプ室", "受水槽室", "ファンルーム", "EV機械室", "エレベーター機械室", "MDF室"),
        *("plant room", "mechanical room", "electrical room", "boiler room", "pump room", "lift motor room"),
    ),
    "lobby": ("玄関ホール", "玄関", "エントランス", "エントランスホール", "entrance", "entrance hall"),
    # A room that staff only visit is counted as occupied, with an office's crowd and fire load.
    "office": (
        *("役員室", "社長室", "所長室", "職員室", "教員室", "校長室", "研究室", "管理室", "管理事務室"),
        *("防災センター", "警備室", "医局", "更衣室", "男子更衣室", "女子更衣室", "ロッカー室", "ロッカールーム"),
        *("給湯室", "湯沸室", "湯沸かし室", "休憩室", "印刷室", "コピー室"),
        *("staff room", "changing room", "locker room", "kitchenette", "break room", "copy room"),
    ),
    "restaurant": ("厨房",),
    "hospital": (
        *("集中治療室", "ICU", "手術室", "分娩室", "新生児室", "透析室", "回復室"),
        *("patient room", "operating room", "operating theatre"),
    ),
    "classroom": (
        *("普通教室", "特別教室", "講義室", "演習室", "実習室", "理科室", "音楽室", "美術室", "図工室", "家庭科室"),
        *("視聴覚室", "学習室", "自習室", "研修室", "セミナー室", "セミナールーム"),
        *("lecture room", "seminar room", "training room"),
    ),
    "dwelling": ("住戸", "住室", "居間", "リビング", "LDK", "台所", "子供部屋", "子供室", "living room"),
    "bedroom": (
        *("客室", "宿泊室", "ゲストルーム", "主寝室", "ベッドルーム", "寮室", "仮眠室", "宿直室", "当直室"),
        *("guest room", "hotel room"),
    ),
    "sales": ("売り場", "売店", "食品売場", "食品売り場", "ショールーム", "sales floor", "sales area", "showroom"),
    "furniture_sales": ("家具売場", "家具売り場", "書籍売場", "書籍売り場", "書店", "books", "furniture", "bookshop"),
    "dining": (
        *("食堂", "社員食堂", "職員食堂", "学生食堂", "学食", "ランチルーム", "カフェテリア", "喫茶室"),
        *("dining room", "dining hall", "canteen", "cafeteria"),
    ),
    "assembly": (
        *("集会室", "集会所", "集会場", "客席", "講堂", "宴会場", "大宴会場", "多目的ホール", "イベントホール"),
        *("assembly hall", "auditorium", "banquet hall", "ballroom", "function room"),
    ),
    "fixed_seats": ("固定席",),
    "stage": ("ステージ",),
    "exhibition": ("展示室", "展示ホール", "exhibition hall"),
    "museum": ("博物館", "美術館", "art gallery"),
    "arena": ("体育館", "屋内運動場", "gymnasium", "sports hall"),
    "balcony": ("バルコニー", "屋上広場", "ベランダ", "roof plaza"),
    "parking_bay": ("駐車場", "車庫", "ガレージ", "parking", "car park", "garage"),
    "inert_storage": ("不燃物倉庫",),
    "clinic": ("クリニック", "医院", "歯科医院", "診察室", "診療室", "処置室", "consulting room", "treatment room"),
    "welfare": (
        *("幼保連携型認定こども園", "認定こども園", "児童福祉施設", "福祉施設", "保育所", "保育園", "保育室", "乳児室"),
        *("老人ホーム", "特別養護老人ホーム", "有料老人ホーム", "介護施設", "グループホーム", "デイサービス", "療養室"),
        *("nursery", "day care", "nursing home", "care home"),
    ),
}
